package dev.retc.internal.report;

import dev.retc.internal.io.Json;
import dev.retc.internal.io.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** What one chart shows. A page draws it with ECharts, and a {@link PlotImage} as a file. */
public final class Plot {
  /** How a series is drawn. */
  public enum Style {
    LINE,
    STAIRS,
    JOINED_DOTS,
    DOTS,
    /** Dashed stairs, for what is aimed at. */
    REFERENCE,
    /** A dashed grey line that is left out of the legend. */
    BOUND
  }

  /** The points of one curve, and its colour as RGB. */
  @SuppressWarnings("ArrayRecordComponent")
  record Series(String label, Style style, int colour, double[] across, double[] up) {}

  /** An upright line, for something that happens. */
  record Mark(String label, double at) {}

  /** The palette of Okabe and Ito, which colour-blind readers can tell apart. */
  private static final int[] COLOURS = {
    0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x000000, 0x999999
  };

  private static final int GREY = 0x808080;
  private static final int DIGITS = 7;

  final String name;
  final String title;
  final String acrossLabel;
  final String upLabel;
  final List<Series> series = new ArrayList<>();
  final List<Mark> marks = new ArrayList<>();
  boolean logarithmic;
  boolean onTimeAxis;
  double least = Double.NaN;
  double most = Double.NaN;

  /** It says nothing that the other plots do not, so a page leaves it out. */
  boolean needless;

  /** The name is that of the plot's file. */
  public Plot(String name, String title, String across, String up) {
    this.name = name;
    this.title = title;
    acrossLabel = across;
    upLabel = up;
  }

  /** Call this before adding series. */
  public Plot logarithmic() {
    logarithmic = true;
    return this;
  }

  /** Cuts off what is above the given value, so that one runaway does not flatten the rest. */
  public Plot upTo(double value) {
    most = Numbers.rounded(value, 2);
    return this;
  }

  /** Adds the points that can be drawn, in the next colour. */
  public Plot add(String label, Style how, double[] across, double[] up) {
    return add(label, how, (int) named(), across, up);
  }

  /** The same in a given colour of the palette. */
  Plot add(String label, Style how, int colour, double[] across, double[] up) {
    double[] shown =
        Arrays.stream(up)
            .map(v -> Math.abs(v) < 1e100 ? Numbers.rounded(v, DIGITS) : Double.NaN)
            .toArray();
    boolean dots = how == Style.DOTS || how == Style.JOINED_DOTS;
    int[] kept =
        IntStream.range(0, up.length)
            .filter(i -> logarithmic ? shown[i] > 0 : !Double.isNaN(shown[i]))
            .filter(
                i ->
                    dots
                        || !onTimeAxis
                        || i == 0
                        || i == up.length - 1
                        || shown[i - 1] != shown[i]
                        || shown[i] != shown[i + 1])
            .toArray();
    if (kept.length > 0) {
      series.add(
          new Series(
              label,
              how,
              how == Style.BOUND ? GREY : COLOURS[colour % COLOURS.length],
              Arrays.stream(kept).mapToDouble(i -> across[i]).toArray(),
              Arrays.stream(kept).mapToDouble(i -> shown[i]).toArray()));
    }
    return this;
  }

  /** Adds a level line over the given range. */
  public Plot level(String label, Style how, double[] across, double value) {
    double[] ends = {Arrays.stream(across).min().orElse(0), Arrays.stream(across).max().orElse(1)};
    return add(label, how, ends, new double[] {value, value});
  }

  /** Whether no curve ever moves. */
  boolean isLevel() {
    return series.stream().allMatch(one -> Arrays.stream(one.up).distinct().count() == 1);
  }

  /** Whether the axis across counts something, and so has no fractions. */
  boolean countsAcross() {
    return series.stream()
        .flatMapToDouble(one -> Arrays.stream(one.across))
        .allMatch(at -> at == Math.rint(at));
  }

  /** The number of series in the legend. */
  long named() {
    return series.stream().filter(one -> one.style != Style.BOUND).count();
  }

  /** As report.js reads it. */
  Json json() {
    return new Json()
        .put("name", name)
        .put("title", title)
        .put("across", acrossLabel)
        .put("up", upLabel)
        .put("logarithmic", logarithmic)
        .put("onTimeAxis", onTimeAxis)
        .put("countsAcross", countsAcross())
        .put("least", least)
        .put("most", most)
        .put(
            "marks",
            marks.stream()
                .map(mark -> new Json().put("label", mark.label).put("at", mark.at))
                .toList())
        .put(
            "series",
            series.stream()
                .map(
                    one ->
                        new Json()
                            .put("label", one.label)
                            .put("style", one.style.name())
                            .put("colour", "#%06x".formatted(one.colour))
                            .put("across", one.across)
                            .put("up", one.up))
                .toList());
  }
}
