package dev.retc.internal.report;

import dev.retc.internal.io.JobFailed;
import dev.retc.internal.io.Numbers;
import java.awt.AWTError;
import java.awt.BasicStroke;
import java.awt.Color;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Collection;
import java.util.Locale;
import org.knowm.xchart.AnnotationLine;
import org.knowm.xchart.AnnotationText;
import org.knowm.xchart.BitmapEncoder;
import org.knowm.xchart.VectorGraphicsEncoder;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.XYSeries.XYSeriesRenderStyle;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** Draws a {@link Plot} as an SVG or PNG file, with XChart. */
final class PlotImage {
  private static final int MOST_LABELLED = 16;
  private static final int LETTERS_ACROSS = 85;

  static {
    System.setProperty("java.awt.headless", "true");
  }

  private PlotImage() {}

  static byte[] render(Plot plot, boolean png) {
    try {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      if (png) {
        BitmapEncoder.saveBitmap(chart(plot), bytes, BitmapEncoder.BitmapFormat.PNG);
      } else {
        VectorGraphicsEncoder.saveVectorGraphic(
            chart(plot), bytes, VectorGraphicsEncoder.VectorGraphicsFormat.SVG);
      }
      return bytes.toByteArray();
    } catch (IOException | AWTError | InternalError | LinkageError e) {
      throw new JobFailed(
          "cannot draw a plot; Java needs fontconfig and a font for that (" + e.getMessage() + ")",
          e);
    }
  }

  private static XYChart chart(Plot plot) {
    XYChart chart = new XYChart(800, 340);
    chart.setTitle(plot.title);
    chart.setXAxisTitle(plot.acrossLabel);
    chart.setYAxisTitle(plot.upLabel);
    XYStyler style = chart.getStyler();
    style.setChartBackgroundColor(Color.WHITE);
    style.setPlotGridLinesColor(new Color(0xE4E4E4));
    style.setPlotBorderColor(new Color(0xBBBBBB));
    style.setLegendBorderColor(Color.WHITE);
    style.setLegendPosition(Styler.LegendPosition.OutsideE);
    style.setLegendVisible(plot.named() > 1);
    style.setMarkerSize(plot.onTimeAxis ? 4 : 6);
    style.setLocale(Locale.ROOT);
    style.setYAxisLogarithmic(plot.logarithmic);
    style.setYAxisMin(Double.isNaN(plot.least) ? null : plot.least);
    style.setYAxisMax(Double.isNaN(plot.most) ? null : plot.most);
    style.setyAxisTickLabelsFormattingFunction(Numbers::brief);
    if (plot.countsAcross()) {

      style.setxAxisTickLabelsFormattingFunction(
          at -> at == Math.rint(at) ? Numbers.brief(at) : " ");
    }
    style.setAnnotationLineColor(new Color(0xBBBBBB));
    style.setAnnotationLineStroke(stroke(1, true));
    style.setAnnotationTextFont(style.getLegendFont());
    style.setAnnotationTextFontColor(new Color(0x777777));
    plot.series.forEach(series -> add(chart, series));
    addMarks(chart, plot);
    return chart;
  }

  /** The labels get a band above the curves. One that would touch the last is left out. */
  private static void addMarks(XYChart chart, Plot plot) {
    Collection<XYSeries> all = chart.getSeriesMap().values();
    double low = all.stream().mapToDouble(XYSeries::getYMin).min().orElse(0);
    double high = all.stream().mapToDouble(XYSeries::getYMax).max().orElse(1);
    double letter =
        (all.stream().mapToDouble(XYSeries::getXMax).max().orElse(1)
                - all.stream().mapToDouble(XYSeries::getXMin).min().orElse(0))
            / LETTERS_ACROSS;
    double band = high + 0.1 * (high - (Double.isNaN(plot.least) ? low : plot.least));
    double free = Double.NEGATIVE_INFINITY;
    for (Plot.Mark mark : plot.marks) {
      chart.getStyler().setYAxisMax(band);
      chart.addAnnotation(new AnnotationLine(mark.at(), true, false));
      double width = letter * (mark.label().length() + 1);
      if (mark.at() >= free) {
        chart.addAnnotation(new AnnotationText(mark.label(), mark.at() + width / 2, band, false));
        free = mark.at() + width;
      }
    }
  }

  private static void add(XYChart chart, Plot.Series one) {
    // XChart wants every name once.
    String unique =
        chart.getSeriesMap().containsKey(one.label())
            ? one.label() + " (" + chart.getSeriesMap().size() + ")"
            : one.label();
    XYSeries series = chart.addSeries(unique, uneven(one.across().clone()), one.up());
    Plot.Style how = one.style();
    series.setXYSeriesRenderStyle(
        switch (how) {
          case STAIRS, REFERENCE -> XYSeriesRenderStyle.Step;
          case DOTS -> XYSeriesRenderStyle.Scatter;
          case LINE, JOINED_DOTS, BOUND -> XYSeriesRenderStyle.Line;
        });
    series.setMarker(
        how == Plot.Style.DOTS || how == Plot.Style.JOINED_DOTS
            ? SeriesMarkers.CIRCLE
            : SeriesMarkers.NONE);
    series.setMarkerColor(new Color(one.colour()));
    series.setLineColor(new Color(one.colour()));
    series.setLineStyle(stroke(1.6f, how == Plot.Style.BOUND || how == Plot.Style.REFERENCE));
    series.setShowInLegend(how != Plot.Style.BOUND);
  }

  private static BasicStroke stroke(float width, boolean dashed) {
    return new BasicStroke(
        width,
        BasicStroke.CAP_BUTT,
        BasicStroke.JOIN_ROUND,
        1,
        dashed ? new float[] {5, 4} : null,
        0);
  }

  /**
   * XChart crowds odd labels onto evenly spaced data, so one point is moved out of step, unseen.
   */
  private static double[] uneven(double[] across) {
    if (across.length > MOST_LABELLED && Math.abs(across[2] - 2 * across[1] + across[0]) < 1e-9) {
      across[1] += (across[2] - across[1]) / 100;
    }
    return across;
  }
}
