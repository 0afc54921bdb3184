package dev.hunch.internal.settings;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns the text of settings into values, and mistakes into messages that say what to write. */
final class SettingsParser {
  private static final String SIZE = "(\\d{1,18}) ?(?:([kmg])(?:i?b)?|b)?";

  private final Map<String, String> values;
  private final List<String> knownKeys = new ArrayList<>();

  SettingsParser(Map<String, String> values) {
    this.values = values;
  }

  int integer(String key, int min, int max, int fallback) {
    String text = text(key);
    return text == null ? fallback : integerIn(key, text, min, max, "");
  }

  int positiveOrAuto(String key, int auto) {
    String text = text(key);
    return text == null || text.equals("auto")
        ? auto
        : integerIn(key, text, 1, Integer.MAX_VALUE, "auto, or ");
  }

  int powerOfTwoOrAuto(String key, int min, int max, int auto) {
    String text = text(key);
    if (text == null || text.equals("auto")) {
      return auto;
    }
    for (long power = min; power <= max; power *= 2) {
      if (text.equals(Long.toString(power))) {
        return (int) power;
      }
    }
    throw badValue(key, "auto, or a power of two from " + min + " to " + max);
  }

  long bytes(String key, long fallback) {
    String text = text(key);
    if (text == null) {
      return fallback;
    }
    Matcher size = Pattern.compile(SIZE).matcher(text);
    if (size.matches()) {
      long count = Long.parseLong(size.group(1));
      int shift = size.group(2) == null ? 0 : 10 * ("kmg".indexOf(size.group(2)) + 1);
      if (count > 0 && count <= Long.MAX_VALUE >> shift) {
        return count << shift;
      }
    }
    throw badValue(key, "a positive number of bytes, such as 65536, 64k, 256m or 1g");
  }

  boolean onOrOff(String key, boolean fallback) {
    String text = text(key);
    return text == null ? fallback : indexIn(List.of("on", "off"), key, text) == 0;
  }

  <E extends Enum<E>> E choice(String key, E fallback) {
    String text = text(key);
    if (text == null) {
      return fallback;
    }
    E[] choices = fallback.getDeclaringClass().getEnumConstants();
    List<String> names = Arrays.stream(choices).map(Settings::spell).toList();
    return choices[indexIn(names, key, text)];
  }

  /** Unlike other values, a path keeps its case. Null if there is none. */
  @Nullable Path path(String key) {
    String text = text(key);
    if (text == null) {
      return null;
    }
    if (text.isEmpty() || text.contains("\0")) {
      throw badValue(key, "the path of a file");
    }
    return Path.of(values.getOrDefault(key, text).strip()).toAbsolutePath();
  }

  /** Call last: a key that nothing asked for is a mistake. */
  void refuseUnreadKeys() {
    for (String key : values.keySet()) {
      if (!knownKeys.contains(key)) {
        throw new IllegalArgumentException(
            "Unknown setting %s; did you mean %s? The settings are %s"
                .formatted(
                    key,
                    Suggestions.nearest(key.toLowerCase(Locale.ROOT), knownKeys),
                    String.join(", ", knownKeys)));
      }
    }
  }

  private @Nullable String text(String key) {
    knownKeys.add(key);
    String text = values.get(key);
    return text == null ? null : text.strip().toLowerCase(Locale.ROOT);
  }

  private int integerIn(String key, String text, int min, int max, String alternatives) {
    if (text.matches("\\d{1,10}")) {
      long value = Long.parseLong(text);
      if (value >= min && value <= max) {
        return (int) value;
      }
    }
    throw badValue(key, alternatives + "a whole number from " + min + " to " + max);
  }

  private int indexIn(List<String> names, String key, String text) {
    int index = names.indexOf(text.equals("true") ? "on" : text.equals("false") ? "off" : text);
    if (index < 0) {
      String meant = Suggestions.forValue(text, names);
      String suggestion = meant == null ? "" : "; did you mean " + meant + "?";
      throw badValue(key, "one of " + String.join(", ", names) + suggestion);
    }
    return index;
  }

  private IllegalArgumentException badValue(String key, String expected) {
    return new IllegalArgumentException(
        key + " is \"" + values.get(key) + "\" but must be " + expected);
  }
}
