package dev.retc.internal.host.loop;

import dev.retc.internal.host.board.Channels;
import dev.retc.internal.host.board.Scaling;
import dev.retc.protocol.Sample;

/** Turns a board's counts into measurements. Allocates nothing once built. */
final class Readings {
  final double[] measurement;
  private final Scaling scaling;
  private final boolean[] encoder;
  private final long[] last;

  /** An encoder's count goes on here where the board's 32 bits wrap. */
  private final long[] counts;

  Readings(Channels channels, Scaling scaling) {
    this.scaling = scaling;
    measurement = new double[channels.sensors.size()];
    encoder = new boolean[measurement.length];
    last = new long[measurement.length];
    counts = new long[measurement.length];
    for (int i = 0; i < encoder.length; i++) {
      encoder[i] = channels.sensors.get(i).encoder();
    }
  }

  void read(Sample sample) {
    for (int i = 0; i < measurement.length; i++) {
      long reading = sample.reading(i);
      counts[i] = encoder[i] ? counts[i] + (int) (reading - last[i]) : reading;
      last[i] = reading;
      measurement[i] = scaling.measurement(i, counts[i]);
    }
  }

  /** Takes encoder i's present position to be that value. */
  void define(int i, double value) {
    counts[i] = scaling.counts(i, value);
    measurement[i] = scaling.measurement(i, counts[i]);
  }
}
