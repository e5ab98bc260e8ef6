package dev.retc.internal.identify;

import dev.retc.internal.math.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/**
 * The model of some samples, and how sure it is.
 *
 * @param trial the same model as fitted without the held-back samples
 * @param covariance that of the parameters with the indices {@code free}
 */
@SuppressWarnings("ArrayRecordComponent")
record Estimate(Samples samples, Model model, Model trial, int[] free, SimpleMatrix covariance) {
  /**
   * A noise filter that takes out slow drift alone, so that its errors are nearly the simulation's.
   */
  private static final double[] DRIFT_ONLY = {-4, 0, -2, 0};

  /**
   * A fit to those errors is preferred if it leaves less than this share of them on held-back
   * samples.
   */
  private static final double MUCH_LESS = 0.5;

  /**
   * It is biased by feedback and loads, which matters little only in a stable plant that it fits so
   * well.
   */
  private static final double CLEAN_FIT = 90;

  private static final double DIFFERENCE = 1e-5;

  /**
   * Predicting one step ahead is best if the plant has the model's form. Where it has not, that
   * spends the model on the fastest motions, and fitting the simulation serves control better.
   */
  static Estimate of(Samples samples, OptionalInt order) {
    Model predicting = new OrderSearch(samples).find(order);
    Form form = predicting.form();
    Fitter all = new Fitter(samples, false);
    int[] free = all.free(form);
    int[] noise = form.indices(Form.Part.NOISE).toArray();
    int[] dynamics =
        Arrays.stream(free).filter(index -> Arrays.binarySearch(noise, index) < 0).toArray();
    Model before =
        predicting.with(
            noise,
            Arrays.stream(noise)
                .mapToDouble(j -> DRIFT_ONLY[(j - noise[0]) % Form.NOISE_TERMS])
                .toArray());
    Model simulating = new Fitter(samples, true).refine(before, dynamics, OrderSearch.STEPS);
    boolean simulates =
        !form.integrates()
            && OrderSearch.heldBackLoss(simulating, samples)
                < OrderSearch.heldBackLoss(before, samples) + 2 * Math.log(MUCH_LESS)
            && Arrays.stream(fits(simulating, samples)).allMatch(fit -> fit > CLEAN_FIT);
    Model trial = simulates ? simulating : predicting;
    Model model = all.refine(trial, simulates ? dynamics : free, OrderSearch.STEPS);
    // Once more, since the outputs' weights have changed, or the noise has yet to be fitted.
    model = all.refine(model, simulates ? noise : free, OrderSearch.STEPS);
    Model plain = simulates ? model : withoutNeedlessDeadTimes(model, all);
    // A dead time that was dropped is no longer a parameter.
    int[] kept = Arrays.stream(free).filter(index -> plain.parameters()[index] != 0).toArray();
    return new Estimate(samples, plain, trial, kept, all.covariance(plain, kept));
  }

  /**
   * Any dead time costs a state, so a fraction of a step that gains no more than chance is dropped.
   */
  private static Model withoutNeedlessDeadTimes(Model model, Fitter fitter) {
    Form form = model.form();
    int[] brief =
        form.indices(Form.Part.DEAD_TIMES)
            .filter(index -> Math.abs(model.parameters()[index]) < 1)
            .toArray();
    if (brief.length == 0) {
      return model;
    }
    int[] others =
        Arrays.stream(fitter.free(form))
            .filter(index -> Arrays.binarySearch(brief, index) < 0)
            .toArray();
    Model without =
        fitter.refine(model.with(brief, new double[brief.length]), others, OrderSearch.STEPS);
    return fitter.loss(without) - fitter.loss(model) < OrderSearch.BY_CHANCE / 2 ? without : model;
  }

  /**
   * For each output, 100 (1 − |y − simulated| / |y − mean y|) on the held-back samples. A plant
   * that integrates turns any load into a ramp, so it may also be judged without each block's
   * trend.
   */
  double[] fits() {
    return fits(trial, samples);
  }

  private static double[] fits(Model model, Samples samples) {
    double[][] simulated = model.simulate(samples.stretches);
    double[] fits = new double[simulated.length];
    for (int i = 0; i < fits.length; i++) {
      double[] miss = Matrices.minus(samples.y[i], simulated[i]);
      fits[i] = fit(samples.y[i], miss, samples::ofHeldBack);
      if (model.form().integrates()) {
        fits[i] = Math.max(fits[i], fit(samples.y[i], miss, samples::ofHeldBackWithoutTrends));
      }
    }
    return fits;
  }

  private static double fit(double[] y, double[] miss, UnaryOperator<double[]> judged) {
    return 100 * (1 - spread(judged.apply(miss)) / spread(judged.apply(y)));
  }

  private static double spread(double[] signal) {
    return Samples.rms(signal, Samples.mean(signal));
  }

  /** Returns some figures of the model, each with its 95 % interval, by linearising them. */
  List<Uncertain> of(Function<Model, double[]> figures) {
    double[] values = figures.apply(model);
    SimpleMatrix slopes = new SimpleMatrix(free.length, values.length);
    for (int j = 0; j < free.length; j++) {
      double[] moved =
          figures.apply(
              model.with(
                  new int[] {free[j]}, new double[] {model.parameters()[free[j]] + DIFFERENCE}));
      for (int i = 0; i < Math.min(values.length, moved.length); i++) {
        slopes.set(j, i, (moved[i] - values[i]) / DIFFERENCE);
      }
    }
    SimpleMatrix spread = covariance.mult(slopes).elementMult(slopes);
    return IntStream.range(0, values.length)
        .mapToObj(
            i ->
                new Uncertain(
                    values[i], 1.96 * Math.sqrt(Math.max(0, spread.getColumn(i).elementSum()))))
        .toList();
  }
}
