package dev.hunch.internal.rewrite.read;

import static java.lang.constant.ConstantDescs.CLASS_INIT_NAME;

import dev.hunch.Tx;
import java.io.IOException;
import java.lang.classfile.Attributes;
import java.lang.classfile.ClassFile;
import java.lang.classfile.ClassModel;
import java.lang.classfile.MethodModel;
import java.lang.classfile.attribute.CodeAttribute;
import java.lang.constant.ClassDesc;
import java.lang.constant.ConstantDescs;
import java.lang.constant.MethodTypeDesc;
import java.lang.invoke.MethodType;
import java.lang.reflect.AccessFlag;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the class files of users' classes, and finds methods in them. For one thread. */
public final class ClassFiles {
  private final Map<Class<?>, Optional<ClassModel>> classes = new HashMap<>();
  private final Map<MethodModel, MethodCode> methods = new HashMap<>();

  /**
   * Loads, without initialising it, the class that a name refers to in the code of {@code from}.
   */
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
  public static boolean isUserClass(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    boolean hunch =
        type.getName().startsWith("dev.hunch.")
            && type.getProtectionDomain().equals(Tx.class.getProtectionDomain());
    return loader != null
        && !loader.equals(ClassLoader.getPlatformClassLoader())
        && !type.isArray()
        && !hunch;
  }

  /** The code that a call runs on an object of exactly this class, if it is the user's. */
  public Optional<MethodCode> resolve(Class<?> type, String name, MethodTypeDesc descriptor) {
    for (Class<?> owner = type;
        owner != null && isUserClass(owner);
        owner = owner.getSuperclass()) {
      Optional<ClassModel> model = read(owner);
      if (model.isEmpty()) {
        return Optional.empty();
      }
      for (MethodModel method : model.get().methods()) {
        if (method.methodName().equalsString(name)
            && method.methodTypeSymbol().equals(descriptor)) {
          return isSurelyInherited(type, owner, method) ? codeOf(owner, method) : Optional.empty();
        }
      }
    }
    return Optional.empty();
  }

  /** Like {@link #resolve}, but it also finds a default method. */
  public Optional<MethodCode> select(Class<?> type, String name, MethodTypeDesc descriptor) {
    Optional<MethodCode> inClass = resolve(type, name, descriptor);
    if (inClass.isPresent() || !isUserClass(type)) {
      return inClass;
    }
    for (Method method : type.getMethods()) {
      if (method.isDefault()
          && method.getName().equals(name)
          && MethodType.methodType(method.getReturnType(), method.getParameterTypes())
              .descriptorString()
              .equals(descriptor.descriptorString())) {
        return resolve(method.getDeclaringClass(), name, descriptor);
      }
    }
    return Optional.empty();
  }

  /** The code of all the methods of a class; empty if its file cannot be read. */
  public List<MethodCode> methodsOf(Class<?> type) {
    List<MethodCode> all = new ArrayList<>();
    Optional<ClassModel> model = read(type);
    for (MethodModel method : model.isPresent() ? model.get().methods() : List.<MethodModel>of()) {
      Optional<MethodCode> code = codeOf(type, method);
      if (code.isPresent()) {
        all.add(code.get());
      }
    }
    return all;
  }

  /**
   * Checks that the file of a user's class can be read. Any other class passes.
   *
   * @throws Declined if the class is the user's, and its file is missing or cannot be parsed
   */
  public void requireReadable(Class<?> type) throws Declined {
    if (isUserClass(type) && read(type).isEmpty()) {
      throw new Declined("the class file of " + type.getName() + " cannot be read");
    }
  }

  /** The classes whose files have been read so far. */
  Set<Class<?>> classesRead() {
    return classes.keySet();
  }

  /** Resolves a field by name and type, in the JVM's order of search. */
  public static @Nullable Field fieldOf(Class<?> type, String name, ClassDesc descriptor) {
    for (Field field : type.getDeclaredFields()) {
      if (field.getName().equals(name)
          && field.getType().descriptorString().equals(descriptor.descriptorString())) {
        return field;
      }
    }
    for (Class<?> implemented : type.getInterfaces()) {
      Field inherited = fieldOf(implemented, name, descriptor);
      if (inherited != null) {
        return inherited;
      }
    }
    return type.getSuperclass() == null ? null : fieldOf(type.getSuperclass(), name, descriptor);
  }

  /** The user's classes whose static initialisers a use of {@code type} may trigger. */
  public Set<Class<?>> initialisersOf(Class<?> type) {
    Set<Class<?>> found = new LinkedHashSet<>();
    if (isUserClass(type)) {
      if (read(type).isEmpty() || resolveInitialiser(type).isPresent()) {
        found.add(type);
      }
      if (type.getSuperclass() != null) {
        found.addAll(initialisersOf(type.getSuperclass()));
        addInterfaceInitialisers(type, found);
      }
    }
    return found;
  }

  /** Initialising a class initialises only those interfaces that declare instance method bodies. */
  private void addInterfaceInitialisers(Class<?> type, Set<Class<?>> found) {
    for (Class<?> implemented : type.getInterfaces()) {
      if (isUserClass(implemented)) {
        for (Method method : implemented.getDeclaredMethods()) {
          if ((method.getModifiers() & (Modifier.STATIC | Modifier.ABSTRACT)) == 0) {
            found.addAll(initialisersOf(implemented));
          }
        }
        addInterfaceInitialisers(implemented, found);
      }
    }
  }

  /** The class's own static initialiser. */
  public Optional<MethodCode> resolveInitialiser(Class<?> type) {
    Optional<MethodCode> found = resolve(type, CLASS_INIT_NAME, ConstantDescs.MTD_void);
    return found.isPresent() && found.get().owner().equals(type) ? found : Optional.empty();
  }

  /** A package-private method is not inherited across packages, so such a match is not trusted. */
  private static boolean isSurelyInherited(Class<?> type, Class<?> owner, MethodModel method) {
    return type.getPackageName().equals(owner.getPackageName())
        || method.flags().has(AccessFlag.PUBLIC)
        || method.flags().has(AccessFlag.PROTECTED);
  }

  private Optional<MethodCode> codeOf(Class<?> owner, MethodModel method) {
    MethodCode known = methods.get(method);
    Optional<CodeAttribute> code = method.findAttribute(Attributes.code());
    if (known == null && code.isPresent()) {
      known = new MethodCode(owner, method, code.get());
      methods.put(method, known);
    }
    return Optional.ofNullable(known);
  }

  Optional<ClassModel> read(Class<?> type) {
    Optional<ClassModel> model = classes.get(type);
    if (model == null) {
      model = parse(type);
      classes.put(type, model);
    }
    return model;
  }

  private static Optional<ClassModel> parse(Class<?> type) {
    if (type.isHidden()) {
      return Optional.empty();
    }
    try {
      return Optional.of(ClassFile.of().parse(CodeSources.read(type)));
    } catch (IOException | IllegalArgumentException unreadable) {
      return Optional.empty();
    }
  }
}
