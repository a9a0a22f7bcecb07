using System.Text.RegularExpressions;

namespace Mvga.Compiling;

/// <summary>Makes sure that a user's names are names in C, and mean nothing else there.</summary>
internal static partial class CNames
{
    /// <summary>Starts every name that the exported function makes for itself.</summary>
    public const string Prefix = "mvga_";

    /// <summary>The keywords of C99 to C23, and words that common compilers take for their own.</summary>
    private const string Keywords = """
        alignas alignof asm auto bool break case char const constexpr continue default defined do double else enum
        extern false float for goto i386 if inline int linux long nullptr register restrict return short signed sizeof
        static static_assert struct switch thread_local true typedef typeof typeof_unqual union unix unsigned void
        volatile while
        """;

    /// <summary>The mathematical library. Each is also taken with f or l after it, and with c before it.</summary>
    private const string Mathematics = """
        abs acos acosh carg asin asinh atan atan2 atanh cbrt ceil conj copysign cos cosh drem erf erfc exp exp10 exp2
        expm1 fabs fdim finite floor fma fmax fmin fmod fpclassify frexp gamma hypot ilogb isfinite isinf isnan isnormal
        j0 j1 jn ldexp lgamma llrint llround log log10 log1p log2 logb lrint lround modf nan nearbyint nextafter
        nexttoward pow pow10 remainder remquo rint round roundeven scalb scalbln scalbn signbit significand sin sincos
        sinh sqrt tan tanh tgamma trunc y0 y1 yn cimag cproj creal
        """;

    /// <summary>Other functions of the C library, which an exported function would replace when it is linked.</summary>
    private const string Library = """
        abort alloca asctime assert atexit atof atoi atol atoll bcmp bcopy bsearch bzero calloc clearerr clock
        close ctime difftime div errno exit fclose feof ferror fflush ffs fgetc fgetpos fgets fopen fork
        fprintf fputc fputs fread free freopen fscanf fseek fsetpos ftell fwrite getc getchar getenv gets gmtime imaxabs
        index isalnum isalpha isascii isblank iscntrl isdigit isgraph islower isprint ispunct isspace isupper isxdigit
        labs ldiv llabs lldiv localeconv localtime longjmp main malloc memchr memcmp memcpy memmove memset mktime open
        perror printf putc putchar puts qsort raise rand random read realloc remove rename rewind rindex scanf setbuf
        setjmp setlocale setvbuf signal snprintf sprintf srand sscanf stderr stdin stdout strcat strchr strcmp strcoll
        strcpy strcspn strdup strerror strftime strlen strncat strncmp strncpy strpbrk strrchr strspn strstr strtod
        strtof strtok strtol strtoul strxfrm system time tmpfile tmpnam toascii tolower toupper ungetc vfprintf vfscanf
        vprintf vscanf vsnprintf vsprintf vsscanf write
        """;

    /// <summary>Checks all names, and returns those of the parameters.</summary>
    public static string[] Checked(string function, string[] inputs, int dimension)
    {
        RequireIdentifier(function);
        Require.That(
            !IsInLibrary(function),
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
            name is not null && Identifier().IsMatch(name),
            $"\"{name}\" cannot be a name in C. Use up to 63 ASCII letters, digits and underscores, a letter first."
        );
        Require.That(!Lists(Keywords, name), $"The name \"{name}\" is reserved in C. Choose another.");
        Require.That(
            !name.StartsWith(Prefix, StringComparison.Ordinal),
            $"The name \"{name}\" starts with {Prefix}, which the function keeps for its own variables. Choose another."
        );
    }

    private static bool IsInLibrary(string name)
    {
        string[] stems = name[^1] is 'f' or 'l' ? [name, name[..^1]] : [name];
        bool IsMathematical(string stem) =>
            Lists(Mathematics, stem) || (stem is ['c', .. var real] && Lists(Mathematics, real));
        return Array.Exists(stems, IsMathematical) || Lists(Library, name);
    }

    private static bool Lists(string words, string name) =>
        words.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries).Contains(name);

    [GeneratedRegex(@"\A[A-Za-z][A-Za-z0-9_]{0,62}\z")]
    private static partial Regex Identifier();
}
