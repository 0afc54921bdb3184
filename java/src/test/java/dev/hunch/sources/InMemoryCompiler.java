package dev.hunch.sources;

import dev.hunch.Hunch;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.StringWriter;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;
import javax.tools.ToolProvider;

/** Compiles sources in one call of the compiler, and writes no file. */
final class InMemoryCompiler {
  private static final List<String> OPTIONS = List.of("-proc:none", "-nowarn");

  private InMemoryCompiler() {}

  static ClassLoader compile(List<Source> sources) throws IOException, URISyntaxException {
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    Map<String, ByteArrayOutputStream> classes = new HashMap<>();
    List<JavaFileObject> units = sources.stream().map(InMemoryCompiler::unitOf).toList();
    try (StandardJavaFileManager files = compiler.getStandardFileManager(null, null, null)) {
      files.setLocationFromPaths(
          StandardLocation.CLASS_PATH, List.of(homeOf(Hunch.class), homeOf(World.class)));
      StringWriter errors = new StringWriter();
      if (!compiler.getTask(errors, into(classes, files), null, OPTIONS, null, units).call()) {
        throw new AssertionError("Generated code does not compile:\n" + errors);
      }
    }
    return new Loader(classes);
  }

  private static JavaFileObject unitOf(Source source) {
    return SimpleJavaFileObject.forSource(
        URI.create("memory:///" + source.name() + ".java"), source.text());
  }

  private static Path homeOf(Class<?> type) throws URISyntaxException {
    return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
  }

  private static JavaFileManager into(
      Map<String, ByteArrayOutputStream> classes, JavaFileManager files) {
    return new ForwardingJavaFileManager<>(files) {
      @Override
      public JavaFileObject getJavaFileForOutput(
          Location location, String name, JavaFileObject.Kind kind, FileObject sibling) {
        return new SimpleJavaFileObject(URI.create("memory:///" + name + ".class"), kind) {
          @Override
          public OutputStream openOutputStream() {
            return classes.computeIfAbsent(name + ".class", _ -> new ByteArrayOutputStream());
          }
        };
      }
    };
  }

  /** Serves its classes as resources too, as the launcher of source files does. */
  private static final class Loader extends ClassLoader {
    private final Map<String, ByteArrayOutputStream> classes;

    Loader(Map<String, ByteArrayOutputStream> classes) {
      super(World.class.getClassLoader());
      this.classes = classes;
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
      ByteArrayOutputStream file = classes.get(name + ".class");
      if (file == null) {
        throw new ClassNotFoundException(name);
      }
      return defineClass(name, file.toByteArray(), 0, file.size());
    }

    @Override
    public InputStream getResourceAsStream(String name) {
      ByteArrayOutputStream file = classes.get(name);
      return file == null
          ? super.getResourceAsStream(name)
          : new ByteArrayInputStream(file.toByteArray());
    }
  }
}
