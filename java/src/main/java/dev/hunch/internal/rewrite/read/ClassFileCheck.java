package dev.hunch.internal.rewrite.read;

import static java.lang.constant.ConstantDescs.CLASS_INIT_NAME;
import static java.lang.constant.ConstantDescs.INIT_NAME;

import java.io.IOException;
import java.lang.classfile.ClassModel;
import java.lang.classfile.FieldModel;
import java.lang.classfile.MethodModel;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Checks that the class files which were read match the classes that are running. */
public final class ClassFileCheck {
  static final String OVERRIDE = " (hunch.specialize=on overrides this)";

  private ClassFileCheck() {}

  /**
   * Checks every class whose file has been read for signs that the two differ.
   *
   * @throws Declined if the file of one of them may differ from the class
   */
  public static void require(ClassFiles files) throws Declined {
    if (Agents.arePresent()) {
      throw new Declined(Agents.REASON);
    }
    for (Class<?> type : files.classesRead()) {
      Optional<ClassModel> file = files.read(type);
      String why =
          file.isPresent() && ClassFiles.isUserClass(type) ? whyUntrusted(type, file.get()) : null;
      if (why != null) {
        throw new Declined(why + OVERRIDE);
      }
    }
  }

  private static @Nullable String whyUntrusted(Class<?> type, ClassModel file) {
    if (!CodeSources.hasTrustedLoader(type)) {
      return "the loader " + CodeSources.loaderOf(type) + " may have changed " + type.getName();
    }
    String subject = "the file of " + type.getName();
    try {
      if (!CodeSources.isImmutable(type)) {
        Path container = CodeSources.containerOf(type);
        if (container == null) {
          return subject + " is not on a local disk";
        }
        if (!FileChanges.isUnchanged(container, CodeSources.entryOf(type), type.getClassLoader())) {
          return subject + " changed after the JVM began";
        }
      }
    } catch (IOException | IllegalArgumentException e) {
      return subject + " cannot be checked";
    }
    return haveSameMembers(type, file)
        ? null
        : subject + " declares different members from the running class";
  }

  private static boolean haveSameMembers(Class<?> type, ClassModel file) {
    Set<String> declared = new HashSet<>();
    for (FieldModel field : file.fields()) {
      declared.add(field.fieldName().stringValue() + field.fieldType().stringValue());
    }
    for (MethodModel method : file.methods()) {
      if (!method.methodName().equalsString(CLASS_INIT_NAME)) {
        declared.add(method.methodName().stringValue() + method.methodType().stringValue());
      }
    }
    try {
      return declared.equals(membersOf(type));
    } catch (LinkageError optionalDependency) {
      // Reflection loads every class that a signature names, even one that the program lacks and
      // never uses.
      return true;
    }
  }

  private static Set<String> membersOf(Class<?> type) {
    Set<String> members = new HashSet<>();
    for (Field field : type.getDeclaredFields()) {
      members.add(field.getName() + field.getType().descriptorString());
    }
    for (Method method : type.getDeclaredMethods()) {
      MethodType signature =
          MethodType.methodType(method.getReturnType(), method.getParameterTypes());
      members.add(method.getName() + signature.descriptorString());
    }
    for (Constructor<?> constructor : type.getDeclaredConstructors()) {
      MethodType signature = MethodType.methodType(void.class, constructor.getParameterTypes());
      members.add(INIT_NAME + signature.descriptorString());
    }
    return members;
  }
}
