package dev.retc.internal.problem;

/** A key of the problem file, or of one of its tables, whose value is a T. See {@link Keys}. */
public final class Key<T> {
  private final String name;
  final Type<T> type;

  Key(String name, Type<T> type) {
    this.name = name;
    this.type = type;
  }

  /** Returns this key with a value, for {@link Problem#with}. */
  public Setting is(T value) {
    return new Setting(name, Type.written(value), new Setting.Place("retc"));
  }

  /** With its section, as in "plant.A". */
  public String name() {
    return name;
  }

  /** Returns what follows the section in a key's name. */
  public static String ownName(String key) {
    return key.substring(key.lastIndexOf('.') + 1);
  }

  @Override
  public String toString() {
    return name;
  }
}
