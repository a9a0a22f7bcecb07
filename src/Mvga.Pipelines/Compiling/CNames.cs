using System.Text.RegularExpressions;

namespace Mvga.Compiling;

/// <summary>Makes sure that a user's names are names in C, and mean nothing else there.</summary>
/// <remarks>
/// Every name in the source starts with <see cref="Prefix"/>, but for the function's own, by which it is called. That
/// one alone can clash with the library's.
/// </remarks>
internal static partial class CNames
{
    public const string Prefix = "mvga_";

    [GeneratedRegex(@"\A[A-Za-z][A-Za-z0-9_]{0,62}\z")]
    private static partial Regex Identifier { get; }

    /// <summary>The keywords of C99 to C23, and words that common compilers take for their own.</summary>
    [GeneratedRegex(
        """
            \A(align(as|of) | asm | auto | bool | break | case | char | const(expr)? | continue | default | defined | do
            | double | else | enum | extern | false | float | for | goto | i386 | if | inline | int | linux | long
            | nullptr | register | restrict | return | short | (un)?signed | sizeof | static(_assert)? | struct | switch
            | thread_local | true | typedef | typeof(_unqual)? | union | unix | void | volatile | while)\z
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Keyword { get; }

    /// <summary>What the headers of C23 declare, and the short names of POSIX that come with them.</summary>
    [GeneratedRegex(
        """
            \A(
            # Macros, most of them in families that the standard reserves.
            E[0-9A-Z]{2,} | SIG[A-Z_]\w* | (PRI|SCN)[a-zBX]\w* | U?INT\w*_(MAX|MIN|WIDTH|C) | I | NAN | INFINITY | W?EOF
            | NULL | (FLT|L?DBL|DEC[0-9]*|DECIMAL|FE|FP|LC|ATOMIC|SEEK|EXIT|MATH|MB|HUGE|CLOCKS?|ONCE|TSS)_\w+ | FILE
            | BUFSIZ | L_tmpnam
            | (BOOL|[SUW]?CHAR|U?SHRT|U?L?LONG|PTRDIFF|SIZE|WINT|RAND|TMP|FOPEN|FILENAME)_(MAX|MIN|WIDTH|BIT) | TIME_UTC
            | CMPLX[FL]? | M_(E|LOG(2|10)E|LN(2|10)|PI(_[24])?|[12]_PI|2_SQRTPI|SQRT(1_)?2)
            # Types, threads and the words of small headers.
            | (u?int\w*|char[0-9]+|(i?max|l?l?)div|f(env|except|emode|pos|loat)|(double|size|ssize|ptrdiff|nullptr|max_align|off)
            |(clock|time|sig_atomic|mbstate|wchar|wint|wctrans|wctype))_t
            | (atomic|memory_order|thrd|mtx|cnd|tss|stdc|ckd|va|timespec)_\w+ | memory_order | call_once | once_flag
            | jmp_buf | kill_dependency | (and|or|xor|not)(_eq)? | bit(and|or) | compl | complex | imaginary | noreturn
            | offsetof | errno | assert | unreachable | math_errhandling | main | u(int|long|short)
            # Mathematics, for float, double and long double, and some of it complex.
            | (c?(a?(cos|sin|tan)h?|exp|log|pow|sqrt|abs) | a?(cos|sin|tan)pi | atan2(pi)? | c(arg|imag|proj|real|onj)
            | cbrt | ceil | copysign | drem | erfc? | exp(2|10)?(m1)? | log(2|10)?(p1)? | log(1p|b) | [il]logb | fabs
            | fdim | finite | floor | fma | fm(ax|in)(imum(_mag)?(_num)?)? | fmod | modf | frexp | ldexp | [lt]?gamma
            | hypot | [jy][01n] | l?l?(rint|round) | nan | nearbyint | next(after|toward|up|down) | pow(10|n|r)
            | remainder | remquo | rootn | roundeven | rsqrt | scalb(l?n)? | significand | sincos | trunc | u?fromfpx?
            | canonicalize | compoundn | [fd](add|sub|mul|div|fma|sqrt))[fl]? | fpclassify | signbit | signgam
            | fe(clear|get|set|hold|raise|test|update)(env|except(flag)?|mode|round)
            | is(canonical|eqsig|finite|inf|nan|(sub)?normal|signaling|unordered|zero|(greater|less)(equal)?|lessgreater)
            # Characters and strings.
            | isw?(alnum|alpha|ascii|blank|cntrl|ctype|x?digit|graph|lower|print|punct|space|upper)
            | tow?(lower|upper|ascii|ctrans)
            | (str|wcs)(n?(cat|cmp|casecmp|cpy|dup|len)|r?chr|coll|c?spn|error|ftime|from[dfl]|pbrk|sep|str|xfrm|to(k|u?[dfl]|ld|u?ll|[iu]max))
            | w?mem(c?cpy|chr|cmp|move|set) | b(cmp|copy|zero|towc) | r?index | ffs
            | mb(r?len|r?to(wc|c[0-9]+)|sinit|sr?towcs) | wc(r?tomb|sr?tombs|tob|trans|type) | c[0-9]+rtomb
            # Input, output and the rest.
            | v?(f|s|sn|d)?w?(printf|scanf) | f?(get|put)w?(c|s|char) | ungetw?c | std(in|out|err) | clearerr | perror
            | remove | rename | f(close|d?open|eof|error|flush|[gs]etpos|read|reopen|seek|tell|wide|write|ileno)
            | rewind | setv?buf | tmp(file|nam) | abort | (at_quick_|quick_|at)?exit | ato(f|i|ll?)
            | (aligned_|[cm]|re)alloc | alloca | free | bsearch | qsort | system | (i?max|l?l?)(abs|div) | s?rand(om)?
            | (get|put|set)env | getline | (set|long)jmp | setlocale | localeconv | raise | signal
            | (asc|c|diff|gm|local|mk)?time(_r)? | timegm | timezone | daylight | clock | close | fork | kill | open
            | read | select | write
            )\z
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex InLibrary { get; }

    /// <summary>Checks all names, and returns those of the inputs.</summary>
    public static string[] Checked(string function, string[] inputs, int dimension)
    {
        RequireIdentifier(function);
        Require.That(
            !InLibrary.IsMatch(function),
            $"The name \"{function}\" belongs to the C library or its start-up code. Choose another."
        );
        if (inputs.Length == 0)
        {
            return [.. Enumerable.Range(0, dimension).Select(axis => FormattableString.Invariant($"x{axis}"))];
        }

        Require.That(inputs.Length == dimension, $"There are {inputs.Length} names for {dimension} inputs.");
        HashSet<string> seen = [];
        foreach (string input in inputs)
        {
            RequireIdentifier(input);
            Require.That(seen.Add(input), $"The name \"{input}\" is given to two inputs.");
        }

        return inputs;
    }

    private static void RequireIdentifier(string? name)
    {
        Require.That(
            name is not null && Identifier.IsMatch(name),
            $"\"{name}\" cannot be a name in C. Use up to 63 ASCII letters, digits and underscores, a letter first."
        );
        Require.That(!Keyword.IsMatch(name), $"The name \"{name}\" is reserved in C. Choose another.");
        Require.That(
            !name.StartsWith(Prefix, StringComparison.Ordinal),
            $"The name \"{name}\" starts with {Prefix}, which the function keeps for its own variables. Choose another."
        );
    }
}
