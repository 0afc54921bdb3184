package dev.hunch.sources;

import dev.hunch.testing.Dice;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** Chooses how a body reaches each part of the world that it names. */
final class Names {
  private static final Pattern NAME = Pattern.compile("(?<![.\\w])([a-z]+)(\\d?)\\b");
  private static final Pattern LAYOUT = Pattern.compile("JAVA_[a-z]+");
  private static final Map<String, Class<?>> TYPES = new HashMap<>();

  static {
    for (Field field : World.class.getFields()) {
      TYPES.put(field.getName(), field.getType());
    }
  }

  /** Declarations for the class. */
  final List<String> fields = new ArrayList<>();

  /** Statements that run before each call. */
  final List<String> setUp = new ArrayList<>();

  /** The type of each captured variable. */
  final Map<String, String> locals = new LinkedHashMap<>();

  private final Dice dice;
  private final Map<String, String> spellings = new HashMap<>();

  Names(Dice dice) {
    this.dice = dice;
  }

  String bind(String code) {
    String bound = NAME.matcher(code).replaceAll(name -> spell(name.group(1), name.group(2)));
    return LAYOUT.matcher(bound).replaceAll(layout -> layout.group().toUpperCase(Locale.ROOT));
  }

  private String spell(String family, String slot) {
    String name = family + slot;
    if (spellings.containsKey(name)) {
      return spellings.get(name);
    } else if (family.equals("lists")) {
      return declare(name, "List<Cell>", "w.list(" + slot + ")", dice.between(0, 3));
    } else if (!TYPES.containsKey(family)) {
      return name;
    }
    Class<?> type = slot.isEmpty() ? TYPES.get(family) : TYPES.get(family).getComponentType();
    String path = "w." + family + (slot.isEmpty() ? "" : "[" + slot + "]");
    return declare(name, type.getSimpleName(), path, dice.between(0, 4));
  }

  private String declare(String name, String type, String path, int way) {
    String spelling = name;
    switch (way) {
      case 0, 1 -> {
        locals.put(name, type);
        setUp.add(type + " " + name + " = " + path + ";");
      }
      case 2 -> {
        spelling = "this." + name;
        fields.add("private " + type + " " + name + ";");
        setUp.add(spelling + " = " + path + ";");
      }
      case 3 -> {
        fields.add("static " + type + " " + name + ";");
        setUp.add(name + " = " + path + ";");
      }
      default -> spelling = path;
    }
    spellings.put(name, spelling);
    return spelling;
  }
}
