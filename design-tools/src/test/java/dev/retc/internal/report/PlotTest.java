package dev.retc.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class PlotTest {
  @Test
  void labelsHaveTheSixDigitsOfATable() {
    assertThat(drawn(1884.5448448016818, 1847.1890431271083))
        .isEqualTo(drawn(1884.545, 1847.189))
        .isNotEqualTo(drawn(1884.5, 1847.2));
  }

  private static byte[] drawn(double... costs) {
    return PlotImage.render(
        new Plot("cost", "Cost", "size", "cost")
            .add("cost", Plot.Style.JOINED_DOTS, new double[] {8, 16}, costs),
        true);
  }
}
