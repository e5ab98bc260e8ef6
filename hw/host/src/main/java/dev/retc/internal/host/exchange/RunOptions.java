package dev.retc.internal.host.exchange;

import java.util.List;

/**
 * How to run.
 *
 * @param port the serial port, or empty for the virtual board
 * @param paced whether the virtual board keeps to the wall clock
 * @param cpu the CPU for the loop, or negative for the last
 */
public record RunOptions(String port, long steps, boolean paced, int cpu) {
  public boolean isVirtual() {
    return port.isEmpty();
  }

  public List<String> toArguments() {
    return List.of(
        "port=" + port, Long.toString(steps), Boolean.toString(paced), Integer.toString(cpu));
  }

  public static RunOptions of(List<String> arguments) {
    return new RunOptions(
        arguments.get(0).substring("port=".length()),
        Long.parseLong(arguments.get(1)),
        Boolean.parseBoolean(arguments.get(2)),
        Integer.parseInt(arguments.get(3)));
  }
}
