using System.Text;
using SkiaSharp;
using SkiaSharp.HarfBuzz;

namespace Mvga.Plots;

/// <summary>
/// Writes a line of the user's text in a font that has its letters, joined and ordered as its script wants.
/// </summary>
/// <remarks>
/// ScottPlot's own labels find no such font where Skia runs without fontconfig, and shape text only by a global switch.
/// </remarks>
internal sealed record Lettering(float Size, SKColor Color)
{
    /// <summary>From Hebrew to Khmer lie the scripts whose letters change with their neighbours.</summary>
    private const char FirstShaped = '\u0590';
    private const char LastShaped = '\u17FF';

    /// <summary>Those up to here run from right to left.</summary>
    private const char LastRightToLeft = '\u08FF';

    private static readonly string[] Preferred =
    [
        "Segoe UI",
        "Helvetica",
        "DejaVu Sans",
        "Liberation Sans",
        "Noto Sans",
    ];

    /// <summary>A common family without serifs, if one is installed.</summary>
    public static string UsualFamily { get; } =
        Preferred.FirstOrDefault(SKFontManager.Default.FontFamilies.Contains, ScottPlot.Fonts.Default);

    /// <summary>The family of an installed font that has all the letters, or else the usual one.</summary>
    public static string FamilyFor(string text)
    {
        if (Ascii.IsValid(text))
        {
            return UsualFamily;
        }

        IEnumerable<string> families = SKFontManager
            .Default.FontFamilies.OrderBy(family => !family.Contains("Sans"))
            .ThenBy(family => family.Length)
            .Prepend(UsualFamily);
        return families.FirstOrDefault(family => HasLetters(family, text), UsualFamily);
    }

    /// <summary>Without control characters, which no font shows and SVG does not allow.</summary>
    public static string Printable(string text) =>
        string.Concat(
            text.EnumerateRunes()
                .Select(rune => Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? " " : rune.ToString())
        );

    /// <summary>Centres the text on a point, and shrinks it if it is wider than its room.</summary>
    public void Write(SKCanvas canvas, string text, SKPoint center, float room, bool isUpright = false)
    {
        List<string> runs = Runs(Printable(text));
        float[] widths = [.. runs.Select(run => Draw(null, run, 0))];
        float width = widths.Sum();
        if (width <= 0)
        {
            return;
        }

        canvas.Save();
        canvas.Translate(center);
        canvas.RotateDegrees(isUpright ? -90 : 0);
        canvas.Scale(Math.Min(1, room / width));
        float left = -width / 2;
        foreach (string run in runs)
        {
            left += Draw(canvas, run, left);
        }

        canvas.Restore();
    }

    private static bool HasLetters(string family, string text)
    {
        using var font = new SKFont(SKTypeface.FromFamilyName(family));
        return font.ContainsGlyphs(text);
    }

    private static bool IsRightToLeft(string text) => text.AsSpan().ContainsAnyInRange(FirstShaped, LastRightToLeft);

    /// <summary>Stretches of words of one direction, in the order in which they stand from the left.</summary>
    private static List<string> Runs(string text)
    {
        List<string> runs = [];
        foreach (string word in text.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (runs.Count == 0)
            {
                runs.Add(word);
            }
            else if (IsRightToLeft(word) == IsRightToLeft(runs[^1]))
            {
                runs[^1] += " " + word;
            }
            else
            {
                runs.AddRange(" ", word);
            }
        }

        if (runs.Count > 0 && IsRightToLeft(runs[0]))
        {
            runs.Reverse();
        }

        return runs;
    }

    /// <summary>Gives the width of a run, and draws it if there is a canvas.</summary>
    private float Draw(SKCanvas? canvas, string run, float left)
    {
        using var font = new SKFont(SKTypeface.FromFamilyName(FamilyFor(run)), Size) { Subpixel = true };
        using var paint = new SKPaint { Color = Color, IsAntialias = true };
        float baseline = Size / 3;
        if (run.AsSpan().ContainsAnyInRange(FirstShaped, LastShaped) && font.ContainsGlyphs(run))
        {
            return DrawShaped(canvas, run, new SKPoint(left, baseline), font, paint);
        }

        canvas?.DrawText(run, left, baseline, font, paint);
        return font.MeasureText(run);
    }

    /// <summary>As outlines, since SVG would turn the shaped glyphs back into letters in the wrong order.</summary>
    private static float DrawShaped(SKCanvas? canvas, string run, SKPoint start, SKFont font, SKPaint paint)
    {
        using var shaper = new SKShaper(font.Typeface);
        SKShaper.Result shaped = shaper.Shape(run, start.X, start.Y, font);
        foreach ((uint glyph, SKPoint place) in shaped.Codepoints.Zip(shaped.Points))
        {
            using SKPath? outline = font.GetGlyphPath((ushort)glyph);
            if (outline is not null)
            {
                outline.Offset(place);
                canvas?.DrawPath(outline, paint);
            }
        }

        return shaped.Width;
    }
}
