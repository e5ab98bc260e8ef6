package dev.retc.internal.host.loop;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.retc.internal.host.board.ExclusivePort;
import dev.retc.internal.host.board.RigModel;
import dev.retc.internal.problem.Hardware;
import dev.retc.internal.problem.Problem;
import dev.retc.protocol.Transport;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Scanner;

/** The real firmware in simavr, in lockstep, reached through jSerialComm and a pty. */
final class RigBench implements Bench {
  private final Process rig;
  private final Scanner answers;
  private final PrintStream commands;
  private final Transport serial;
  private String[] state;
  private long written;
  private long read;

  private final String firmware;
  final String port;

  RigBench(Problem problem, String board, String... options) {
    assumeTrue(
        Boolean.getBoolean("retc.rig"),
        "skipped: only ci/test builds the rig and hides the real ports");
    try {
      Path model = Files.writeString(Files.createTempFile("model", ".txt"), RigModel.of(problem));
      int baud = problem.hardware().baud();
      firmware =
          Lab.ROOT
              .resolve(
                  "hw/firmware/target/"
                      + board
                      + (baud == Hardware.DEFAULT_BAUD ? "" : "-" + baud)
                      + "/retc_actuator.ino.elf")
              .toString();
      List<String> command =
          new ArrayList<>(
              List.of(
                  Lab.ROOT.resolve("hw/rig/target/rig").toString(),
                  board,
                  firmware,
                  model.toString(),
                  "--lockstep"));
      command.addAll(List.of(options));
      rig = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD).start();
      answers = new Scanner(rig.getInputStream());
      commands = new PrintStream(rig.getOutputStream(), true);
      port = answer("port")[1];
      serial = ExclusivePort.open(port, baud);
      Files.delete(model);
      // Lets the board start, and its encoders reach the plant's position.
      command("run 0 100000");
      command("run 0 20000");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private String[] answer(String kind) {
    String line = answers.nextLine();
    return line.startsWith(kind) ? line.split(" ") : answer(kind);
  }

  void command(String command) {
    commands.println(command);
    state = answer("state");
  }

  void runToNextFrame() {
    command("run " + written + " 100000");
  }

  private boolean hasUnread() {
    return Long.parseLong(state[1]) > read;
  }

  @Override
  public int read(byte[] buffer, boolean wait) {
    if (!rig.isAlive()) {
      return serial.read(buffer, wait);
    }
    if (wait && !hasUnread()) {
      runToNextFrame();
    }
    // A pty hands bytes over in pieces of any size, so wait for all that the rig has sent.
    int count = 0;
    while (count < buffer.length && hasUnread()) {
      byte[] piece = new byte[buffer.length - count];
      int length = serial.read(piece, true);
      if (length == CLOSED) {
        return CLOSED;
      }
      System.arraycopy(piece, 0, buffer, count, length);
      count += length;
      read += length;
    }
    return count;
  }

  @Override
  public boolean write(byte[] bytes, int length) {
    written += length;
    return serial.write(bytes, length);
  }

  @Override
  public void idle(int ticks) {
    for (int i = 0; i < ticks; i++) {
      runToNextFrame();
    }
  }

  @Override
  public void pressReset() {
    command("reset");
  }

  @Override
  public void unplug() {
    rig.destroyForcibly().onExit().join();
  }

  @Override
  public void stopReading() {
    command("deaf");
  }

  @Override
  public long duty() {
    return Long.parseLong(state[2]);
  }

  /** Sets the upper 16 bits of the firmware's count for the first encoder. */
  void setUpperCounts(int word) throws IOException {
    Scanner symbols = new Scanner(new ProcessBuilder("avr-nm", firmware).start().getInputStream());
    int address = Integer.parseInt(symbols.findWithinHorizon("\\w{4}(?= b counts\\b)", 0), 16);
    command("poke %x %x".formatted(address + 2, word));
  }

  long worstLatchCycles() {
    return Long.parseLong(state[5]);
  }

  @Override
  public double[] state() {
    return Arrays.stream(state).skip(6).mapToDouble(Double::parseDouble).toArray();
  }

  @Override
  public void close() {
    serial.close();
    unplug();
  }
}
