package dev.retc.internal.problem;

import dev.retc.internal.io.TextFile;

/** A commented problem to start from. */
public final class Template {
  private Template() {}

  public static String text() {
    return TextFile.resource(Template.class, "template.toml");
  }
}
