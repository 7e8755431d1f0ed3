package dev.whittle.option;

import dev.whittle.Progress;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The options that were given for one run, read and checked. Immutable. */
public final class Options {
  public static final Options NONE = new Options(Map.of());

  private final Map<Option<?>, Object> values;

  private Options(Map<Option<?>, Object> values) {
    this.values = values;
  }

  public boolean has(Option<?> option) {
    return values.containsKey(option);
  }

  /** Whether nothing was given but some of these. */
  public boolean hasOnly(Collection<Option<?>> allowed) {
    return allowed.containsAll(values.keySet());
  }

  /** The value that was given, or else the default, if there is one. */
  @SuppressWarnings("unchecked") // Only with() adds a value, and it takes the option's type.
  public <T> Optional<T> find(Option<T> option) {
    return Optional.ofNullable((T) values.get(option)).or(option::fallback);
  }

  /** The value of an option that is required or has a default. */
  public <T> T get(Option<T> option) {
    return find(option).orElseThrow(() -> new NoSuchElementException(option + " has no value"));
  }

  public <T> @Nullable T orNull(Option<T> option) {
    return find(option).orElse(null);
  }

  /** A copy in which an option has this value, or for null is not given. */
  public <T> Options with(Option<T> option, @Nullable T value) {
    Map<Option<?>, Object> changed = new LinkedHashMap<>(values);
    if (value == null) {
      changed.remove(option);
    } else {
      changed.put(option, value);
    }
    return new Options(changed);
  }

  /** A copy in which some other options win. */
  public Options overriddenBy(Options others) {
    Map<Option<?>, Object> changed = new LinkedHashMap<>(values);
    changed.putAll(others.values);
    return new Options(changed);
  }

  /**
   * A copy with the value that some texts spell.
   *
   * @param name what the user calls the option
   */
  public <T> Options read(Option<T> option, String name, List<String> texts) {
    return with(option, option.read(name, texts));
  }

  /** Warns of each given option that has no effect in a run with just these scopes. */
  public void warnOfUnused(List<Option<?>> among, Set<Scope> scopes, Progress progress) {
    for (Option<?> option : among) {
      option
          .scope()
          .filter(scope -> has(option) && !scopes.contains(scope))
          .ifPresent(
              scope ->
                  progress.warn(
                      "%s has no effect here. It serves only %s.",
                      option.flag(), scope.description()));
    }
  }
}
