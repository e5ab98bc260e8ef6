package dev.retc.internal.identify;

import dev.retc.internal.math.Matrices;
import java.util.ArrayList;
import java.util.List;
import org.ejml.simple.SimpleMatrix;

/**
 * A first A and C of any order, by a subspace method that bears feedback: a long ARX model gives
 * the impulse response, and the leading singular vectors of its Hankel matrix span the state.
 */
final class Subspace {
  private static final int MOST_LAGS = 24;
  private static final int SAMPLES_PER_COEFFICIENT = 8;
  private static final int HANKEL_BLOCKS = 40;

  private final int outputs;

  /** The extended observability matrix, with its columns in order of their weight. */
  private final SimpleMatrix observability;

  /** Takes the inputs to act so many steps late at least. */
  Subspace(Samples samples, int[] delays) {
    outputs = samples.outputs;
    int m = samples.inputs;
    int width = m + outputs;
    int lags =
        Math.max(2, Math.min(MOST_LAGS, samples.length() / (SAMPLES_PER_COEFFICIENT * width)));
    SimpleMatrix arx = arx(samples, delays, lags);
    List<SimpleMatrix> impulse = new ArrayList<>();
    for (int k = 0; k < 2 * HANKEL_BLOCKS; k++) {
      SimpleMatrix response =
          k < lags ? arx.cols(k * width, k * width + m) : new SimpleMatrix(outputs, m);
      for (int lag = 0; lag < Math.min(k, lags); lag++) {
        response =
            response.plus(
                arx.cols(lag * width + m, (lag + 1) * width).mult(impulse.get(k - 1 - lag)));
      }
      impulse.add(response);
    }
    SimpleMatrix hankel = new SimpleMatrix(HANKEL_BLOCKS * outputs, HANKEL_BLOCKS * m);
    for (int i = 0; i < HANKEL_BLOCKS * HANKEL_BLOCKS; i++) {
      int row = i / HANKEL_BLOCKS;
      int column = i % HANKEL_BLOCKS;
      hankel.insertIntoThis(row * outputs, column * m, impulse.get(row + column));
    }
    observability = hankel.svd(true).getU();
  }

  /** The least-squares map from (u, y) of each earlier step, and 1, to y. */
  private static SimpleMatrix arx(Samples samples, int[] delays, int lags) {
    int width = samples.inputs + samples.outputs;
    int size = lags * width + 1;
    double[][] gram = new double[size + samples.outputs][size + samples.outputs];
    double[] row = new double[gram.length];
    row[size - 1] = 1;
    for (Log.Stretch stretch : samples.stretches) {
      for (int k = lags; k < stretch.length(); k++) {
        for (int j = 0; j < lags * width; j++) {
          int at = k - 1 - j / width;
          int signal = j % width;
          row[j] =
              signal < delays.length
                  ? stretch.u()[signal][Math.max(0, at - delays[signal])]
                  : stretch.y()[signal - delays.length][at];
        }
        for (int i = 0; i < samples.outputs; i++) {
          row[size + i] = stretch.y()[i][k];
        }
        for (int j = 0; j < row.length && (j > 0 || !Double.isNaN(Matrices.dot(row, row))); j++) {
          Matrices.addTo(gram[j], row[j], row);
        }
      }
    }
    SimpleMatrix all = new SimpleMatrix(gram);
    return all.extractMatrix(size, gram.length, 0, size)
        .mult(Matrices.scaledInverse(all.extractMatrix(0, size, 0, size)));
  }

  /** The sampled A: shifting the observability matrix by a block multiplies it by that. */
  SimpleMatrix a(int order) {
    int rows = observability.getNumRows();
    return observability
        .extractMatrix(0, rows - outputs, 0, order)
        .pseudoInverse()
        .mult(observability.extractMatrix(outputs, rows, 0, order));
  }

  SimpleMatrix c(int order) {
    return observability.extractMatrix(0, outputs, 0, order);
  }
}
