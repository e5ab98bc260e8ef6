package dev.retc.internal.identify;

import dev.retc.internal.math.Matrices;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresBuilder;
import org.apache.commons.math3.fitting.leastsquares.LevenbergMarquardtOptimizer;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.util.Pair;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/** Makes a model's prediction errors least, on all samples or on those that are not held back. */
final class Fitter {
  private static final double DIFFERENCE = 1e-6;

  /** A search ends once a step gains less than this, in units of one error's variance. */
  private static final double LITTLE = 0.02;

  /** No scaled output is taken to be more exact. */
  private static final double LEAST_VARIANCE = 1e-10;

  /** Keeps the directions that the data cannot see from running away. */
  private static final double RIDGE = 1e-10;

  private final Samples samples;
  private final boolean[] leftOut;
  private final int count;

  Fitter(Samples samples, boolean holdsBack) {
    this.samples = samples;
    leftOut = holdsBack ? samples.heldBack : new boolean[samples.length()];
    count = (int) IntStream.range(0, leftOut.length).filter(k -> !leftOut[k]).count();
  }

  /** The variance of each output's prediction error. */
  double[] variances(Model model) {
    return Stream.of(errors(model, null))
        .mapToDouble(error -> Matrices.dot(error, error) / count + LEAST_VARIANCE)
        .toArray();
  }

  /** −2 log likelihood, up to a constant. */
  double loss(Model model) {
    double loss = count * Arrays.stream(variances(model)).map(Math::log).sum();
    return Double.isNaN(loss) ? Double.POSITIVE_INFINITY : loss;
  }

  /** The parameters that the samples decide. With one output, C only repeats what B can do. */
  int[] free(Form form) {
    return Stream.of(Form.Part.values())
        .filter(part -> part != Form.Part.C || form.outputs() > 1)
        .filter(
            part ->
                part != Form.Part.INPUT_OFFSETS
                    || (form.integrates() && !samples.log.isStepFromRest()))
        .filter(part -> part != Form.Part.STARTS || !samples.log.isStepFromRest())
        .flatMapToInt(form::indices)
        .filter(index -> index > 0 || !form.integrates())
        .toArray();
  }

  /** Solves for the parameters on which the errors depend linearly. */
  Model linear(Model model) {
    Form form = model.form();
    Set<Integer> linear =
        Stream.of(Form.Part.B, Form.Part.OUTPUT_OFFSETS, Form.Part.STARTS)
            .flatMapToInt(form::indices)
            .boxed()
            .collect(Collectors.toSet());
    int[] free = Arrays.stream(free(form)).filter(linear::contains).toArray();
    SimpleMatrix gram = gram(model, free, variances(model));
    int size = free.length;
    SimpleMatrix step =
        Matrices.scaledInverse(gram.extractMatrix(0, size, 0, size))
            .mult(gram.extractMatrix(0, size, size, size + 1));
    return model.with(free, Matrices.minus(values(model, free), step.getDDRM().data));
  }

  /**
   * Takes at most so many steps of Levenberg and Marquardt, with the outputs weighted as at the
   * start.
   */
  Model refine(Model start, int[] free, int steps) {
    double[] variances = variances(start);
    RealVector best =
        new LevenbergMarquardtOptimizer()
            .withInitialStepBoundFactor(1)
            .optimize(
                new LeastSquaresBuilder()
                    .start(values(start, free))
                    .target(new double[free.length + 1])
                    .model(point -> reduced(start.with(free, point.toArray()), free, variances))
                    .checker(
                        (step, before, after) -> {
                          double squares = after.getCost() * after.getCost();
                          return step >= steps
                              || before.getCost() * before.getCost() - squares
                                  < LITTLE * squares / count;
                        })
                    .maxIterations(Integer.MAX_VALUE)
                    .maxEvaluations(Integer.MAX_VALUE)
                    .build())
            .getPoint();
    return start.with(free, best.toArray());
  }

  /** The covariance of the free parameters, leaving out the directions that change nothing. */
  SimpleMatrix covariance(Model model, int[] free) {
    return Matrices.scaledInverse(
        gram(model, free, variances(model)).extractMatrix(0, free.length, 0, free.length));
  }

  static double[] values(Model model, int[] free) {
    return Arrays.stream(free).mapToDouble(index -> model.parameters()[index]).toArray();
  }

  /** A square problem with the same normal equations, so that the library never sees all rows. */
  private Pair<RealVector, RealMatrix> reduced(Model model, int[] free, double[] variances) {
    int size = free.length;
    SimpleMatrix gram = gram(model, free, variances);
    if (gram.hasUncountable()) {
      return Pair.create(
          new ArrayRealVector(size + 1, 1e100), new Array2DRowRealMatrix(size + 1, size));
    }
    double ridge = RIDGE * gram.get(size, size);
    IntStream.range(0, size).forEach(i -> gram.set(i, i, (1 + RIDGE) * gram.get(i, i) + ridge));
    SimpleMatrix root = Matrices.squareRoot(gram).transpose();
    return Pair.create(
        new ArrayRealVector(root.getColumn(size).getDDRM().data),
        new Array2DRowRealMatrix(root.cols(0, size).toArray2()));
  }

  /** [J e]'[J e], for the weighted errors e and their Jacobian J. */
  private SimpleMatrix gram(Model model, int[] free, double[] variances) {
    double[][] errors = errors(model, variances);
    double[][][] columns =
        IntStream.rangeClosed(0, free.length)
            .parallel()
            .mapToObj(j -> j == free.length ? errors : slopes(model, free[j], errors, variances))
            .toArray(double[][][]::new);
    SimpleMatrix gram = new SimpleMatrix(columns.length, columns.length);
    IntStream.range(0, columns.length)
        .parallel()
        .forEach(
            j -> {
              for (int l = 0; l <= j; l++) {
                double sum = 0;
                for (int i = 0; i < errors.length; i++) {
                  sum += Matrices.dot(columns[j][i], columns[l][i]);
                }
                gram.set(j, l, sum);
                gram.set(l, j, sum);
              }
            });
    return gram;
  }

  private double[][] slopes(Model model, int index, double[][] errors, double[] variances) {
    double step = DIFFERENCE * Math.max(1, Math.abs(model.parameters()[index]));
    double[][] moved =
        errors(
            model.with(new int[] {index}, new double[] {model.parameters()[index] + step}),
            variances);
    for (int i = 0; i < moved.length; i++) {
      for (int k = 0; k < moved[i].length; k++) {
        moved[i][k] = (moved[i][k] - errors[i][k]) / step;
      }
    }
    return moved;
  }

  private double[][] errors(Model model, double @Nullable [] variances) {
    double[][] errors = model.predictionErrors(samples);
    for (int i = 0; i < errors.length; i++) {
      double weight = variances == null ? 1 : 1 / Math.sqrt(variances[i]);
      for (int k = 0; k < leftOut.length; k++) {
        errors[i][k] *= leftOut[k] ? 0 : weight;
      }
    }
    return errors;
  }
}
