package dev.retc.internal.identify;

import dev.retc.internal.design.Sampled;
import dev.retc.internal.math.Matrices;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.simple.SimpleMatrix;

/**
 * Where a fit may start: a sampled A and its C. It has no B yet, since that is a linear problem.
 */
record Guess(SimpleMatrix a, SimpleMatrix c) {
  /** The bounds on a guessed pole's rate in a step. One that grows is mirrored. */
  private static final double SLOWEST = 1e-4;

  private static final double FASTEST = 2;

  /** What a lag that is added shows in each output but its own. */
  private static final double ASIDE = 0.3;

  static Guess none(int outputs) {
    return new Guess(new SimpleMatrix(0, 0), new SimpleMatrix(outputs, 0));
  }

  static Guess of(Model model) {
    return new Guess(Sampled.of(model.plant()).a(), model.plant().outputMap());
  }

  /** Adds a lag of so many steps, which shows most in one output. */
  Guess plusLag(double steps, int output) {
    int n = a.getNumRows();
    SimpleMatrix larger = Matrices.padded(a, n + 1, n + 1);
    SimpleMatrix wider = Matrices.padded(c, c.getNumRows(), n + 1);
    larger.set(n, n, Math.exp(-1 / steps));
    IntStream.range(0, c.getNumRows()).forEach(i -> wider.set(i, n, i == output ? 1 : ASIDE));
    return new Guess(larger, wider);
  }

  /**
   * Returns a model in block form, with the dead times and noise of another. Real poles are paired,
   * so that they can turn complex. If it is to integrate, the slowest real pole does.
   */
  Optional<Model> toModel(Model like, boolean integrates) {
    List<Complex_F64> poles = a.eig().getEigenvalues();
    Deque<Double> real =
        poles.stream()
            .filter(Complex_F64::isReal)
            .map(Complex_F64::getReal)
            .sorted(Comparator.reverseOrder())
            .collect(Collectors.toCollection(ArrayDeque::new));
    if (integrates && real.isEmpty()) {
      return Optional.empty();
    }
    List<Form.Block> blocks = new ArrayList<>();
    List<Double> logs = new ArrayList<>();
    List<SimpleMatrix> bases = new ArrayList<>();
    while (!real.isEmpty()) {
      double first = real.remove();
      boolean alone = (integrates && blocks.isEmpty()) || real.isEmpty();
      if (alone) {
        blocks.add(integrates && blocks.isEmpty() ? Form.Block.INTEGRATOR : Form.Block.LAG);
        logs.add(Math.log(rate(first)));
        bases.add(basis(SimpleMatrix.diag(first)));
      } else {
        double second = real.remove();
        double omega = Math.sqrt(rate(first) * rate(second));
        blocks.add(Form.Block.PAIR);
        logs.addAll(List.of(Math.log(omega), Math.log((rate(first) + rate(second)) / (2 * omega))));
        // The pair's eigenvectors are (1, −rate / ω).
        SimpleMatrix vectors =
            new SimpleMatrix(
                new double[][] {{1, 1}, {-rate(first) / omega, -rate(second) / omega}});
        bases.add(
            basis(SimpleMatrix.diag(first))
                .concatColumns(basis(SimpleMatrix.diag(second)))
                .mult(vectors.pseudoInverse()));
      }
    }
    for (Complex_F64 pole : poles.stream().filter(any -> any.imaginary > 0).toList()) {
      double turn = Math.atan2(pole.imaginary, pole.real);
      double omega = Math.hypot(turn, rate(pole.getMagnitude()));
      blocks.add(Form.Block.PAIR);
      logs.addAll(List.of(Math.log(omega), Math.log(rate(pole.getMagnitude()) / omega)));
      bases.add(
          basis(
              new SimpleMatrix(
                  new double[][] {{pole.real, pole.imaginary}, {-pole.imaginary, pole.real}})));
    }
    Form form = new Form(blocks, like.form().inputs(), c.getNumRows(), like.form().stretches());
    SimpleMatrix[] seen =
        bases.stream().map(c::mult).map(Guess::normalised).toArray(SimpleMatrix[]::new);
    return Optional.of(
        new Model(form, new double[form.length()])
            .with(Form.Part.POLES, logs.stream().mapToDouble(Double::doubleValue).toArray())
            .with(
                Form.Part.C, new SimpleMatrix(c.getNumRows(), 0).concatColumns(seen).getDDRM().data)
            .with(Form.Part.DEAD_TIMES, like.deadTimes())
            .with(Form.Part.NOISE, like.get(Form.Part.NOISE)));
  }

  /**
   * A single output sees a block's first state alone, which is observable whatever its poles are.
   */
  private static SimpleMatrix normalised(SimpleMatrix seen) {
    return seen.getNumRows() == 1 || seen.normF() == 0
        ? new SimpleMatrix(seen.getNumRows(), seen.getNumCols())
            .elementOp((int i, int j, double unused) -> j == 0 ? 1 : 0)
        : seen.divide(seen.normF());
  }

  private static double rate(double pole) {
    return pole <= 0 ? FASTEST : Math.max(SLOWEST, Math.min(FASTEST, Math.abs(Math.log(pole))));
  }

  /** A T with AT = T · block. */
  private SimpleMatrix basis(SimpleMatrix block) {
    int n = a.getNumRows();
    int size = block.getNumRows();
    SimpleMatrix onEntries =
        a.kron(SimpleMatrix.identity(size)).minus(SimpleMatrix.identity(n).kron(block.transpose()));
    return new SimpleMatrix(
        n, size, true, onEntries.svd().getV().getColumn(n * size - 1).getDDRM().data);
  }
}
