package dev.retc.internal.problem;

import dev.retc.internal.io.BadInput;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One of an array of tables, as under [[hardware.input]]. */
final class Table extends Values {
  private final Setting whole;
  private final Sizes sizes;
  private final Map<Key<?>, Setting> fields = new HashMap<>();

  private Table(Setting whole, Map<?, ?> written, List<Key<?>> known, Sizes sizes) {
    this.whole = whole;
    this.sizes = sizes;
    written.forEach(
        (name, value) -> {
          Key<?> field =
              Spelling.resolve(name.toString(), known, whole.place() + ": " + whole.key());
          if (fields.put(field, new Setting(whole.key() + "." + field, value, whole.place()))
              != null) {
            throw whole.error("has " + field + " twice; keep one");
          }
        });
  }

  /** Reads an array of tables, or a single one, whose keys are among those known. */
  static List<Table> all(Setting setting, List<Key<?>> known, Sizes sizes) {
    List<Table> tables = new ArrayList<>();
    for (Object item : setting.items()) {
      if (!(item instanceof Map<?, ?> written)) {
        throw setting.error(
            "must be tables, each under [[%s]] with the keys %s"
                .formatted(setting.key(), Spelling.list(known)));
      }
      String name = setting.key() + "[" + (tables.size() + 1) + "]";
      tables.add(new Table(new Setting(name, item, setting.place()), written, known, sizes));
    }
    return tables;
  }

  @Override
  Optional<Setting> setting(Key<?> key) {
    return Optional.ofNullable(fields.get(key));
  }

  @Override
  Sizes sizes() {
    return sizes;
  }

  @Override
  BadInput missing(Key<?> key, String example) {
    return whole.error("has no " + key + "; add a line like " + key + " = " + example);
  }

  @Override
  public BadInput error(Key<?> key, String problem) {
    return setting(key).orElse(whole).error(problem);
  }
}
