package dev.retc.internal.host.loop;

import dev.retc.internal.host.board.VirtualBoard;
import dev.retc.internal.problem.Problem;
import java.util.function.Consumer;

/** The virtual board as a bench. */
final class VirtualBench implements Bench {
  private final VirtualBoard virtual;

  /** Is shown the true state after each read. */
  Consumer<double[]> witness = x -> {};

  private boolean unplugged;
  private boolean deaf;

  VirtualBench(Problem problem) {
    virtual = new VirtualBoard(problem, false);
  }

  @Override
  public int read(byte[] buffer, boolean wait) {
    int count = unplugged ? CLOSED : virtual.read(buffer, wait);
    witness.accept(state());
    return count;
  }

  @Override
  public boolean write(byte[] bytes, int length) {
    return !unplugged && (deaf || virtual.write(bytes, length));
  }

  @Override
  public void idle(int ticks) {
    for (int i = 0; i < ticks && virtual.board.periodMicros() > 0; i++) {
      virtual.tick();
    }
  }

  @Override
  public void pressReset() {
    virtual.board.reset();
  }

  @Override
  public void unplug() {
    unplugged = true;
  }

  @Override
  public void stopReading() {
    deaf = true;
  }

  @Override
  public long duty() {
    return virtual.board.duty(0);
  }

  @Override
  public double[] state() {
    return virtual.world.x;
  }

  @Override
  public void close() {}
}
