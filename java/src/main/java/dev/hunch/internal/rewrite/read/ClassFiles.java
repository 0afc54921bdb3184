package dev.hunch.internal.rewrite.read;

import static java.lang.constant.ConstantDescs.CLASS_INIT_NAME;

import dev.hunch.Tx;
import java.io.IOException;
import java.io.InputStream;
import java.lang.classfile.Attributes;
import java.lang.classfile.ClassFile;
import java.lang.classfile.ClassModel;
import java.lang.classfile.MethodModel;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.lang.reflect.AccessFlag;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the class files of users' classes, and finds methods in them. For one thread. */
public final class ClassFiles {
  private final Map<Class<?>, Optional<ClassModel>> classes = new HashMap<>();
  private final Map<MethodModel, Optional<MethodCode>> methods = new HashMap<>();

  /** The class that a name means to code in {@code from}, not initialised. */
  public static Optional<Class<?>> load(Class<?> from, ClassDesc name) {
    if (name.isPrimitive()) {
      return Optional.empty();
    }
    String descriptor = name.descriptorString().replace('/', '.');
    String binaryName =
        name.isArray() ? descriptor : descriptor.substring(1, descriptor.length() - 1);
    try {
      return Optional.of(Class.forName(binaryName, false, from.getClassLoader()));
    } catch (ClassNotFoundException | LinkageError absent) {
      return Optional.empty();
    }
  }

  /** Whether a class is neither the JDK's nor Hunch's own. */
  public static boolean isUsers(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    boolean hunch =
        type.getName().startsWith("dev.hunch.")
            && type.getProtectionDomain().equals(Tx.class.getProtectionDomain());
    return loader != null
        && !loader.equals(ClassLoader.getPlatformClassLoader())
        && !type.isArray()
        && !hunch;
  }

  static String resourceOf(Class<?> type) {
    return "/" + type.getName().replace('.', '/') + ".class";
  }

  /** The code that a call runs on an object of exactly this class, if it is the user's. */
  public Optional<MethodCode> resolve(Class<?> type, String name, MethodTypeDesc descriptor) {
    for (Class<?> owner = type; owner != null && isUsers(owner); owner = owner.getSuperclass()) {
      Optional<ClassModel> model = read(owner);
      if (model.isEmpty()) {
        return Optional.empty();
      }
      for (MethodModel method : model.get().methods()) {
        if (method.methodName().equalsString(name)
            && method.methodTypeSymbol().equals(descriptor)) {
          return overridesAsItSeems(type, owner, method) ? codeOf(owner, method) : Optional.empty();
        }
      }
    }
    return Optional.empty();
  }

  /** The names of the user's classes whose static initialisers a use of this one may set off. */
  public Set<String> initialisersOf(@Nullable Class<?> type) {
    Set<String> names = new HashSet<>();
    if (type != null && isUsers(type)) {
      if (mayHaveInitialiser(type)) {
        names.add(type.getName());
      }
      names.addAll(initialisersOf(type.getSuperclass()));
      for (Class<?> implemented : type.getInterfaces()) {
        names.addAll(initialisersOf(implemented));
      }
    }
    return names;
  }

  private boolean mayHaveInitialiser(Class<?> type) {
    return read(type)
        .map(
            model ->
                model.methods().stream()
                    .anyMatch(method -> method.methodName().equalsString(CLASS_INIT_NAME)))
        .orElse(true);
  }

  /** Across packages a package-private method is not inherited, and the JVM's choice is subtle. */
  private static boolean overridesAsItSeems(Class<?> type, Class<?> owner, MethodModel method) {
    return type.getPackageName().equals(owner.getPackageName())
        || method.flags().has(AccessFlag.PUBLIC)
        || method.flags().has(AccessFlag.PROTECTED);
  }

  private Optional<MethodCode> codeOf(Class<?> owner, MethodModel method) {
    return methods.computeIfAbsent(
        method,
        _ -> method.findAttribute(Attributes.code()).map(c -> new MethodCode(owner, method, c)));
  }

  Optional<ClassModel> read(Class<?> type) {
    return classes.computeIfAbsent(type, ClassFiles::parse);
  }

  private static Optional<ClassModel> parse(Class<?> type) {
    if (type.isHidden()) {
      return Optional.empty();
    }
    try (InputStream bytes = type.getResourceAsStream(resourceOf(type))) {
      return bytes == null
          ? Optional.empty()
          : Optional.of(ClassFile.of().parse(bytes.readAllBytes()));
    } catch (IOException | IllegalArgumentException unreadable) {
      return Optional.empty();
    }
  }
}
