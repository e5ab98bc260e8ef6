package dev.retc.internal.report;

import dev.retc.internal.io.JobFailed;
import dev.retc.internal.io.Numbers;
import java.awt.AWTError;
import java.awt.BasicStroke;
import java.awt.Color;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.knowm.xchart.BitmapEncoder;
import org.knowm.xchart.VectorGraphicsEncoder;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.XYSeries.XYSeriesRenderStyle;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** One chart in the reports' common style, drawn by XChart. */
public final class Plot {
  /** How a series is drawn. */
  public enum Style {
    LINE,
    STAIRS,
    JOINED_DOTS,
    DOTS,
    /** A dashed grey line that is left out of the legend. */
    BOUND
  }

  /** The palette of Okabe and Ito, which colour-blind readers can tell apart. */
  private static final List<Color> COLOURS =
      IntStream.of(0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x000000, 0x999999)
          .mapToObj(Color::new)
          .toList();

  private static final int MOST_LABELLED = 16;

  static {
    System.setProperty("java.awt.headless", "true");
  }

  final String name;
  final String title;

  private final XYChart chart;
  private boolean logarithmic;
  private int named;

  /** The name is that of the plot's file. */
  public Plot(String name, String title, String across, String up) {
    this.name = name;
    this.title = title;
    chart = new XYChart(720, 340);
    chart.setTitle(title);
    chart.setXAxisTitle(across);
    chart.setYAxisTitle(up);
    XYStyler style = chart.getStyler();
    style.setChartBackgroundColor(Color.WHITE);
    style.setPlotGridLinesColor(new Color(0xE4E4E4));
    style.setPlotBorderColor(new Color(0xBBBBBB));
    style.setLegendBorderColor(Color.WHITE);
    style.setLegendPosition(Styler.LegendPosition.OutsideE);
    style.setLegendVisible(false);
    style.setMarkerSize(6);
    style.setLocale(Locale.ROOT);
  }

  /** Call this before adding series. */
  public Plot logarithmic() {
    logarithmic = true;
    chart.getStyler().setYAxisLogarithmic(true);
    return this;
  }

  /** Cuts off what is above the given value, so that one runaway does not flatten the rest. */
  public Plot upTo(double most) {
    chart.getStyler().setYAxisMax(most);
    return this;
  }

  /** Adds the points that can be drawn. */
  public Plot add(String label, Style how, double[] across, double[] up) {
    int[] drawable =
        IntStream.range(0, up.length)
            .filter(i -> Math.abs(up[i]) < 1e100 && (!logarithmic || up[i] > 0))
            .toArray();
    if (drawable.length == 0) {
      return this;
    }
    // XChart wants every name once.
    String unique =
        chart.getSeriesMap().containsKey(label)
            ? label + " (" + chart.getSeriesMap().size() + ")"
            : label;
    XYSeries series =
        chart.addSeries(unique, uneven(pick(across, drawable)), rounded(pick(up, drawable)));
    boolean bound = how == Style.BOUND;
    Color colour = bound ? Color.GRAY : COLOURS.get(named++ % COLOURS.size());
    series.setXYSeriesRenderStyle(
        switch (how) {
          case STAIRS -> XYSeriesRenderStyle.Step;
          case DOTS -> XYSeriesRenderStyle.Scatter;
          case LINE, JOINED_DOTS, BOUND -> XYSeriesRenderStyle.Line;
        });
    series.setMarker(
        how == Style.DOTS || how == Style.JOINED_DOTS ? SeriesMarkers.CIRCLE : SeriesMarkers.NONE);
    series.setMarkerColor(colour);
    series.setLineColor(colour);
    series.setLineStyle(
        new BasicStroke(
            1.6f,
            BasicStroke.CAP_BUTT,
            BasicStroke.JOIN_ROUND,
            1,
            bound ? new float[] {5, 4} : null,
            0));
    series.setShowInLegend(!bound);
    chart.getStyler().setLegendVisible(named > 1);
    return this;
  }

  /** Adds a level line over the given range. */
  public Plot level(String label, Style how, double[] across, double value) {
    double[] ends = {Arrays.stream(across).min().orElse(0), Arrays.stream(across).max().orElse(1)};
    return add(label, how, ends, new double[] {value, value});
  }

  private static double[] pick(double[] values, int[] indices) {
    return Arrays.stream(indices).mapToDouble(i -> values[i]).toArray();
  }

  /** XChart labels evenly spaced values, so any two, with all of their digits. */
  private static double[] rounded(double[] up) {
    return Arrays.stream(up).map(value -> Double.parseDouble(Numbers.brief(value))).toArray();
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

  boolean isEmpty() {
    return named == 0;
  }

  byte[] render(boolean png) {
    try {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      if (png) {
        BitmapEncoder.saveBitmap(chart, bytes, BitmapEncoder.BitmapFormat.PNG);
      } else {
        VectorGraphicsEncoder.saveVectorGraphic(
            chart, bytes, VectorGraphicsEncoder.VectorGraphicsFormat.SVG);
      }
      return bytes.toByteArray();
    } catch (IOException | AWTError | InternalError | LinkageError e) {
      throw new JobFailed(
          "cannot draw a plot; Java needs fontconfig and a font for that (" + e.getMessage() + ")",
          e);
    }
  }
}
