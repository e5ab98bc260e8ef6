package dev.retc.internal.cli;

import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.JobFailed;
import java.io.PrintWriter;
import picocli.CommandLine;
import picocli.CommandLine.IExecutionExceptionHandler;
import picocli.CommandLine.IParameterExceptionHandler;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns a command's failure into a message and an exit status. */
final class Failures implements IParameterExceptionHandler, IExecutionExceptionHandler {
  static final int FAILED = 1;
  private static final int BAD_INPUT = 2;

  @Override
  public int handleParseException(ParameterException e, String[] args) {
    CommandLine command = e.getCommandLine();
    PrintWriter err = command.getErr();
    err.println("retc: " + e.getMessage());
    if (e.getClass() == ParameterException.class && command.getParent() == null) {
      // No command was given.
      command.usage(err);
      return BAD_INPUT;
    }
    UnmatchedArgumentException.printSuggestions(e, err);
    err.println("See " + command.getCommandSpec().qualifiedName() + " --help.");
    return BAD_INPUT;
  }

  @Override
  public int handleExecutionException(Exception e, CommandLine command, ParseResult unused)
      throws Exception {
    if (!(e instanceof BadInput || e instanceof JobFailed)) {
      // A fault of ours: picocli prints the stack trace.
      throw e;
    }
    command.getErr().println("retc: " + e.getMessage());
    return e instanceof BadInput ? BAD_INPUT : FAILED;
  }
}
