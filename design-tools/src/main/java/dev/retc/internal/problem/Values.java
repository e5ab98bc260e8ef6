package dev.retc.internal.problem;

import dev.retc.internal.io.BadInput;
import java.util.List;
import java.util.Optional;

/** Typed access to the keys of a problem file, or of one table in it. */
abstract class Values {
  /** Returns a key as it was written. */
  abstract Optional<Setting> setting(Key<?> key);

  abstract Sizes sizes();

  /** Returns the error for a required key. {@code example} shows a value for it. */
  abstract BadInput missing(Key<?> key, String example);

  /** Returns an error about a key, placed at the key's line if it has one. */
  public abstract BadInput error(Key<?> key, String problem);

  public boolean has(Key<?> key) {
    return setting(key).isPresent();
  }

  <T> Optional<T> find(Key<T> key) {
    return setting(key).map(setting -> key.type.reader().apply(setting, sizes()));
  }

  <T> T get(Key<T> key, String example) {
    return find(key).orElseThrow(() -> missing(key, example));
  }

  /** Reads a whole number whose range depends on other keys. */
  Optional<Long> findWithin(Key<Long> key, long least, long most) {
    return setting(key).map(setting -> setting.whole(least, most));
  }

  /** Returns the CSV file that stands in place of a key's tables, if one does. */
  Optional<TimeSeries> timeSeries(Key<List<Table>> key) {
    return setting(key)
        .map(Setting::value)
        .filter(TimeSeries.class::isInstance)
        .map(TimeSeries.class::cast);
  }
}
