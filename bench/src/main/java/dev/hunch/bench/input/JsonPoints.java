package dev.hunch.bench.input;

import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import com.google.gson.stream.MalformedJsonException;
import java.io.EOFException;
import java.io.IOException;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads points from JSON: pairs, objects with x and y, or the positions of GeoJSON. */
final class JsonPoints {
  private static final Pattern SIGNATURE = Pattern.compile("[\\[{]|/[/*]");
  private static final Pattern PLACE = Pattern.compile(" at line (\\d+) column (\\d+)");

  /** The keys under which an object may hold points. */
  private static final Set<String> CONTAINERS =
      Set.of("points", "data", "features", "geometry", "geometries", "coordinates");

  private final TextFile file;
  private final JsonReader json;
  private final Points.Builder points = new Points.Builder();
  private int nullGeometries;

  private JsonPoints(TextFile file) {
    this.file = file;
    json = new JsonReader(file.text());
    // For comments, trailing commas and one value per line.
    json.setStrictness(Strictness.LENIENT);
  }

  static boolean recognises(String start) {
    return SIGNATURE.matcher(start).lookingAt();
  }

  static Points read(TextFile file) throws BadFileException {
    return new JsonPoints(file).readDocument();
  }

  private Points readDocument() throws BadFileException {
    try {
      while (json.peek() != JsonToken.END_DOCUMENT) {
        readValue(false);
      }
      return points.build(
          nullGeometries == 0
              ? "from JSON"
              : "from JSON (features without geometry: %,d)".formatted(nullGeometries));
    } catch (EOFException _) {
      throw error("the JSON is cut short");
    } catch (MalformedJsonException e) {
      throw error("this is not JSON: " + PLACE.split(String.valueOf(e.getMessage()), 2)[0]);
    } catch (IOException e) {
      throw error(TextFile.describe(e));
    }
  }

  /** Only in GeoJSON's coordinates are further numbers known to be altitudes, times and such. */
  private void readValue(boolean geoJson) throws IOException, BadFileException {
    switch (json.peek()) {
      case BEGIN_ARRAY -> readArray(geoJson);
      case BEGIN_OBJECT -> readObject();
      default -> throw error("expected a point, as [x, y] or {\"x\": x, \"y\": y}");
    }
  }

  private void readArray(boolean geoJson) throws IOException, BadFileException {
    json.beginArray();
    if (json.peek() == JsonToken.NUMBER || json.peek() == JsonToken.STRING) {
      add(coordinate(), coordinate());
      while (geoJson && json.hasNext() && !isNested(json.peek())) {
        json.skipValue();
      }
      if (hasElement()) {
        throw error("a point has more than two numbers; write each as [x, y]");
      }
    }
    while (hasElement()) {
      readValue(geoJson);
    }
    json.endArray();
  }

  /** The lenient reader shows a trailing comma as a last null. */
  private boolean hasElement() throws IOException, BadFileException {
    if (json.peek() == JsonToken.NULL) {
      json.nextNull();
      if (json.hasNext()) {
        throw error("a point or a coordinate is null");
      }
    }
    return json.hasNext();
  }

  private void readObject() throws IOException, BadFileException {
    Map<Axis, Double> point = new EnumMap<>(Axis.class);
    boolean isContainer = false;
    int before = points.count();
    json.beginObject();
    while (json.hasNext()) {
      String key = json.nextName().toLowerCase(Locale.ROOT);
      if (Axis.X.isNamed(key) || Axis.Y.isNamed(key)) {
        if (point.put(Axis.X.isNamed(key) ? Axis.X : Axis.Y, coordinate()) != null) {
          throw error("the key " + Fields.quote(key) + " gives a coordinate a second time");
        }
      } else if (CONTAINERS.contains(key) && point.isEmpty() && isNested(json.peek())) {
        isContainer = true;
        readValue(key.equals("coordinates"));
      } else {
        if (key.equals("geometry") && json.peek() == JsonToken.NULL) {
          isContainer = true;
          nullGeometries++;
        }
        json.skipValue();
      }
    }
    Double x = point.get(Axis.X);
    Double y = point.get(Axis.Y);
    if (x != null && y != null && points.count() == before) {
      add(x, y);
    } else if (!isContainer || !point.isEmpty()) {
      throw error("an object needs either the keys x and y, or a list under \"points\"");
    }
    json.endObject();
  }

  private void add(double x, double y) throws BadFileException {
    points.add(x, y);
    file.heap().count("points", HeapLimit.BYTES_PER_POINT);
  }

  private static boolean isNested(JsonToken token) {
    return token == JsonToken.BEGIN_ARRAY || token == JsonToken.BEGIN_OBJECT;
  }

  private double coordinate() throws IOException, BadFileException {
    if (json.peek() != JsonToken.NUMBER && json.peek() != JsonToken.STRING) {
      throw error("a point needs a number for x and one for y");
    }
    try {
      return Numerals.parsePlain(json.nextString());
    } catch (NumberFormatException e) {
      throw error(String.valueOf(e.getMessage()));
    }
  }

  /** Gson's reader gives its position only in {@code toString()}. */
  private BadFileException error(String cause) {
    Matcher place = PLACE.matcher(json.toString());
    return place.find()
        ? file.error(Long.parseLong(place.group(1)), cause + " (column " + place.group(2) + ")")
        : file.error(cause);
  }
}
