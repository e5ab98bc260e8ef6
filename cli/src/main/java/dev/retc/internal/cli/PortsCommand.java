package dev.retc.internal.cli;

import dev.retc.internal.io.JobFailed;
import dev.retc.internal.io.Json;
import dev.retc.protocol.LinkException;
import dev.retc.protocol.SerialTransport;
import java.io.PrintWriter;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "ports", description = "List this machine's serial ports.", footer = "  retc ports")
final class PortsCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Option(names = "--json", description = "Print the list as one JSON object.")
  private boolean json;

  @Override
  public void run() {
    List<SerialTransport.Port> ports;
    try {
      ports = SerialTransport.ports();
    } catch (LinkException e) {
      throw new JobFailed(String.valueOf(e.getMessage()), e);
    }
    PrintWriter out = spec.commandLine().getOut();
    if (json) {
      new Json()
          .put(
              "ports",
              ports.stream()
                  .map(
                      port ->
                          new Json()
                              .put("path", port.path())
                              .put("description", port.description()))
                  .toList())
          .print(out);
    } else if (ports.isEmpty()) {
      out.println("No serial ports. Is the board plugged in, with a cable that carries data?");
    } else {
      Table table = new Table();
      ports.forEach(port -> table.row(port.path(), port.description()));
      table.print(out);
    }
  }
}
