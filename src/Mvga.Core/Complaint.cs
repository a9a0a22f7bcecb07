using System.Globalization;
using System.Runtime.CompilerServices;

namespace Mvga;

/// <summary>An error message that is built only if its rule is broken, and reads the same in every locale.</summary>
[InterpolatedStringHandler]
internal ref struct Complaint
{
    private DefaultInterpolatedStringHandler _text;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Complaint(int literalLength, int formattedCount, bool rule, out bool isNeeded)
    {
        isNeeded = !rule;
        if (isNeeded)
        {
            _text = new DefaultInterpolatedStringHandler(literalLength, formattedCount, CultureInfo.InvariantCulture);
        }
    }

    public void AppendLiteral(string text) => _text.AppendLiteral(text);

    public void AppendFormatted<T>(T value, string? format = null) => _text.AppendFormatted(value, format);

    public override string ToString() => _text.ToString();
}
