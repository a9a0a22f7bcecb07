using ScottPlot;
using SkiaSharp;

namespace Mvga.Plots;

/// <summary>Panels in rows and columns, under one title. A plain figure is a page of one panel.</summary>
internal sealed record Page(Drawing[] Panels, int Columns, string Title = "")
{
    /// <summary>The height in pixels of a line of text beside a panel.</summary>
    private const float Line = 28;

    /// <summary>Panels shrink to this share of their own size when they share a page.</summary>
    private const double SharedSize = 0.75;

    private static readonly Lettering Heading = new(17, SKColors.Black);
    private static readonly Lettering Label = new(15, SKColors.Black);
    private static readonly Lettering Alarm = new(14, new SKColor(0xB0, 0x00, 0x20));

    /// <summary>The size that suits the page.</summary>
    public (int Width, int Height) Size
    {
        get
        {
            double share = Panels.Length == 1 ? 1 : SharedSize;
            double width = share * Columns * Panels.Max(panel => panel.Size.Width);
            double height = share * Rows * Panels.Max(panel => panel.Size.Height);
            return ((int)width, (int)height);
        }
    }

    private int Rows => (Panels.Length + Columns - 1) / Columns;

    /// <summary>A caution that all panels share is written once, at the foot of the page.</summary>
    private string SharedCaution => Panels.All(panel => panel.Caution == Panels[0].Caution) ? Panels[0].Caution : "";

    public byte[] ToPng(int width, int height)
    {
        using var surface = SKSurface.Create(new SKImageInfo(width, height));
        Paint(surface.Canvas, SKRect.Create(width, height));
        using SKImage image = surface.Snapshot();
        using SKData png = image.Encode(SKEncodedImageFormat.Png, quality: 100);
        return png.ToArray();
    }

    public byte[] ToSvg(int width, int height)
    {
        using var svg = new MemoryStream();
        using (SKCanvas canvas = SKSvgCanvas.Create(SKRect.Create(width, height), svg))
        {
            Paint(canvas, SKRect.Create(width, height));
        }

        return svg.ToArray();
    }

    private void Paint(SKCanvas canvas, SKRect page)
    {
        using var paper = new SKPaint { Color = SKColors.White };
        canvas.DrawRect(page, paper);
        SKRect rest = WriteAround(canvas, page, Title, SharedCaution);
        float width = rest.Width / Columns;
        float height = rest.Height / Rows;
        foreach ((int index, Drawing panel) in Panels.Index())
        {
            (int row, int column) = Math.DivRem(index, Columns);
            var cell = SKRect.Create(rest.Left + (column * width), rest.Top + (row * height), width, height);
            string caution = SharedCaution.Length > 0 ? "" : panel.Caution;
            PaintPanel(canvas, panel, WriteAround(canvas, cell, panel.Title, caution));
        }
    }

    /// <summary>
    /// Writes a title at the top of an area and a caution at its foot, and gives what is left between them.
    /// </summary>
    private static SKRect WriteAround(SKCanvas canvas, SKRect area, string title, string caution)
    {
        if (title.Length > 0)
        {
            Heading.Write(canvas, title, new SKPoint(area.MidX, area.Top + (Line / 2)), area.Width - Line);
            area.Top += Line;
        }

        if (caution.Length > 0)
        {
            Alarm.Write(canvas, caution, new SKPoint(area.MidX, area.Bottom - (Line / 2)), area.Width - Line);
            area.Bottom -= Line;
        }

        return area;
    }

    private static void PaintPanel(SKCanvas canvas, Drawing panel, SKRect area)
    {
        // The right margin holds the label of a colour bar, or else the overhang of the last tick's label.
        var inside = new SKRect(area.Left + Line, area.Top, area.Right - Line, area.Bottom - Line);
        using Plot plot = panel.ToPlot();
        int saved = canvas.Save();
        canvas.Translate(MathF.Round(inside.Left), MathF.Round(inside.Top));
        plot.Render(canvas, Math.Max((int)inside.Width, 1), Math.Max((int)inside.Height, 1));
        canvas.RestoreToCount(saved);

        PixelRect frame = plot.RenderManager.LastRender.DataRect;
        float middleX = inside.Left + frame.HorizontalCenter;
        float middleY = inside.Top + frame.VerticalCenter;
        Label.Write(canvas, panel.Horizontal, new SKPoint(middleX, inside.Bottom + (Line / 3)), frame.Width);
        Label.Write(
            canvas,
            panel.Vertical,
            new SKPoint(inside.Left - (Line / 3), middleY),
            frame.Height,
            isUpright: true
        );
        Label.Write(
            canvas,
            panel.ColorLabel ?? "",
            new SKPoint(inside.Right + (Line / 3), middleY),
            frame.Height,
            isUpright: true
        );
    }
}
