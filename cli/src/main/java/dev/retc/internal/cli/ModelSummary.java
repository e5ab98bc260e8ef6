package dev.retc.internal.cli;

import dev.retc.internal.design.Sampled;
import dev.retc.internal.identify.Identified;
import dev.retc.internal.identify.Log;
import dev.retc.internal.identify.Uncertain;
import dev.retc.internal.io.Json;
import dev.retc.internal.io.Numbers;
import dev.retc.internal.io.Words;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.OperatingPoint;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/** How an identified model is printed. */
record ModelSummary(Identified result) {
  String extent() {
    return Words.count(result.log().length(), "sample")
        + " of "
        + Numbers.brief(result.log().period())
        + " s; +- is a 95 % interval";
  }

  Table table() {
    Log log = result.log();
    Table table = new Table().row("Order", result.order());
    for (int i = 0; i < log.outputs().size(); i++) {
      List<Uncertain> gains = result.gains(i);
      for (int q = 0; q < gains.size(); q++) {
        table.row(
            "Gain",
            "%s%s from %s to %s"
                .formatted(
                    gains.get(q),
                    result.integrates() ? " a second," : "",
                    log.inputs().get(q).label(),
                    log.outputs().get(i).label()));
      }
    }
    for (Identified.Mode mode : result.modes()) {
      if (mode.damping().isPresent()) {
        double omega = 1 / mode.time().value();
        table.row(
            "Oscillation",
            new Uncertain(omega, mode.time().error() * omega * omega)
                + " rad/s, damping "
                + mode.damping().get());
      } else {
        table.row(
            "Time constant",
            Double.isFinite(mode.time().value()) ? mode.time() + " s" : "none: it integrates");
      }
    }
    List<Uncertain> deadTimes = result.deadTimes();
    for (int q = 0; q < deadTimes.size(); q++) {
      String time = deadTimes.get(q).value() == 0 ? "none" : deadTimes.get(q) + " s";
      table.row("Dead time", time + " on " + log.inputs().get(q).name());
    }
    OperatingPoint point = result.operatingPoint();
    table.row(
        "Rests at",
        "u = "
            + Numbers.brief(point.u())
            + (point.d().length > 0 ? ", d = " + Numbers.brief(point.d()) : "")
            + ", y = "
            + Numbers.brief(point.y()));
    double[] fits = result.fits();
    IntStream.range(0, fits.length)
        .forEach(
            i ->
                table.row(
                    "Fit",
                    Numbers.brief(fits[i], 3)
                        + " % of "
                        + log.outputs().get(i).name()
                        + ", on held-back data"));
    return table;
  }

  /**
   * The matrices relate the log's rows as they stand, so inputs that were logged late give a direct
   * term.
   */
  Json json() {
    Sampled sampled = Sampled.of(result.plant(), result.pastInputs());
    int outputs = result.log().outputs().size();
    SimpleMatrix c = Matrices.padded(result.plant().outputMap(), outputs, sampled.states());
    OperatingPoint point = result.operatingPoint();
    return new Json()
        .put("A", sampled.a())
        .put("B", sampled.b())
        .put("Bd", sampled.bd())
        .put("C", result.inputsWereLate() ? c.mult(sampled.a()) : c)
        .put(
            "D",
            result.inputsWereLate()
                ? c.mult(sampled.b())
                : new SimpleMatrix(outputs, sampled.inputs()))
        .put("period", result.log().period())
        .put(
            "operating_point",
            new Json().put("u", point.u()).put("y", point.y()).put("d", point.d()))
        .put("order", result.order())
        .put("delay", values(result.deadTimes()))
        .put("delay_uncertainty", errors(result.deadTimes()))
        .put("fit", result.fits())
        .put("integrates", result.integrates())
        .put("gain", IntStream.range(0, outputs).mapToObj(i -> values(result.gains(i))).toList())
        .put(
            "gain_uncertainty",
            IntStream.range(0, outputs).mapToObj(i -> errors(result.gains(i))).toList())
        .put(
            "modes",
            result.modes().stream()
                .map(
                    mode ->
                        new Json()
                            .put("time_constant", mode.time().value())
                            .put("uncertainty", mode.time().error())
                            .put(
                                "damping", mode.damping().map(Uncertain::value).orElse(Double.NaN)))
                .toList());
  }

  private static List<Double> values(List<Uncertain> figures) {
    return figures.stream().map(Uncertain::value).toList();
  }

  private static List<Double> errors(List<Uncertain> figures) {
    return figures.stream().map(Uncertain::error).toList();
  }
}
