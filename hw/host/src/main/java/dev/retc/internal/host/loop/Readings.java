package dev.retc.internal.host.loop;

import dev.retc.internal.host.board.Channels;
import dev.retc.internal.host.board.Scaling;
import dev.retc.protocol.Sample;

/** Turns a board's counts into measurements. Allocates nothing once built. */
final class Readings {
  final double[] measurement;

  /** The disturbances, if they are wired. */
  final double[] disturbance;

  private final Scaling scaling;
  private final boolean[] encoder;
  private final long[] last;

  /** An encoder's count goes on here where the board's 32 bits wrap. */
  private final long[] counts;

  Readings(int outputs, Channels channels, Scaling scaling) {
    this.scaling = scaling;
    encoder = new boolean[channels.sensors.size()];
    measurement = new double[outputs];
    disturbance = new double[encoder.length - outputs];
    last = new long[encoder.length];
    counts = new long[encoder.length];
    for (int i = 0; i < encoder.length; i++) {
      encoder[i] = channels.sensors.get(i).encoder();
    }
  }

  void read(Sample sample) {
    for (int i = 0; i < counts.length; i++) {
      long reading = sample.reading(i);
      counts[i] = encoder[i] ? counts[i] + (int) (reading - last[i]) : reading;
      last[i] = reading;
      if (i < measurement.length) {
        measurement[i] = scaling.measurement(i, counts[i]);
      } else {
        disturbance[i - measurement.length] = scaling.measurement(i, counts[i]);
      }
    }
  }

  /** Takes encoder i's present position to be that value. */
  void define(int i, double value) {
    counts[i] = scaling.counts(i, value);
    measurement[i] = scaling.measurement(i, counts[i]);
  }
}
