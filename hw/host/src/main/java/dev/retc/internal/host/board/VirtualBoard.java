package dev.retc.internal.host.board;

import dev.retc.internal.problem.Hardware;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.sim.World;
import dev.retc.protocol.EmulatedBoard;
import dev.retc.protocol.Transport;
import java.io.File;
import java.util.concurrent.locks.LockSupport;

/**
 * An emulated board with the problem's plant on its pins. It has no thread: each read or write
 * first catches up on the ticks that are due, so an update that is late on the wall clock is late
 * here too. The plant rests until the board is armed, as if held by hand.
 */
public final class VirtualBoard implements Transport {
  private static final long LONGEST_WAIT_NANOS = 100_000_000;

  /** Waking from a sleep takes most of this, so the rest is spun. Windows wakes every 15.6 ms. */
  private static final long SPIN_NANOS = File.separatorChar == '/' ? 120_000 : 17_000_000;

  private static final int MOST_TICKS_AT_ONCE = 10_000;

  public final EmulatedBoard board;
  public final World world;

  private final boolean paced;
  private final Scaling scaling;
  private final int[] outputChannels;
  private final boolean[] saturates;
  private final double[] input;
  private final double[] measurement;
  private final long[] readings;
  private boolean released;
  private long nextTick;

  /** Unless {@code paced}, a tick comes whenever the host waits, and no clock is involved. */
  public VirtualBoard(Problem problem, boolean paced) {
    this.paced = paced;
    // The first sleep loads classes, so it must not be the loop's.
    sleepUntil(System.nanoTime() + 10 * SPIN_NANOS);
    Channels channels = new Channels(problem);
    board = new EmulatedBoard(channels.emulated);
    world = new World(problem);
    scaling = new Scaling(channels, channels.emulated);
    outputChannels = channels.outputs.stream().mapToInt(Hardware.Output::channel).toArray();
    input = new double[problem.inputs()];
    measurement = new double[problem.outputs()];
    readings = new long[channels.sensors.size()];
    saturates = new boolean[readings.length];
    for (int i = 0; i < saturates.length; i++) {
      saturates[i] = problem.hardware().isWired() && !channels.sensors.get(i).encoder();
    }
  }

  @Override
  public int read(byte[] buffer, boolean wait) {
    catchUp();
    int count = board.transmit(buffer);
    if (count > 0 || !wait || board.periodMicros() == 0) {
      return count;
    }
    if (paced) {
      sleepUntil(Math.min(nextTick, System.nanoTime() + LONGEST_WAIT_NANOS));
      catchUp();
    } else {
      tick();
    }
    return board.transmit(buffer);
  }

  @Override
  public boolean write(byte[] bytes, int length) {
    catchUp();
    boolean stopped = board.periodMicros() == 0;
    board.receive(bytes, length);
    if (stopped) {
      nextTick = System.nanoTime() + 1000 * board.periodMicros();
    }
    return true;
  }

  private void catchUp() {
    for (int i = 0;
        paced
            && board.periodMicros() > 0
            && i < MOST_TICKS_AT_ONCE
            && System.nanoTime() >= nextTick;
        i++) {
      tick();
      nextTick += 1000 * board.periodMicros();
    }
  }

  private static void sleepUntil(long deadline) {
    for (long left = deadline - System.nanoTime(); left > 0; left = deadline - System.nanoTime()) {
      if (left > SPIN_NANOS) {
        LockSupport.parkNanos(left - SPIN_NANOS);
      }
    }
  }

  public void tick() {
    if (released) {
      for (int q = 0; q < input.length; q++) {
        input[q] = scaling.commanded(q, board.duty(outputChannels[q]));
      }
      world.advance(input);
    }
    board.tick();
    released |= board.armed();
    board.loseUpdates(world.losesUpdate());
    world.measure(measurement);
    for (int i = 0; i < readings.length; i++) {
      long counts =
          scaling.counts(
              i, i < measurement.length ? measurement[i] : world.d[i - measurement.length]);
      readings[i] = saturates[i] ? Math.max(0, Math.min(Hardware.HIGHEST_ANALOG, counts)) : counts;
    }
    if (!(board.armed() && world.losesSample())) {
      board.report(readings);
    }
  }

  @Override
  public void close() {}
}
