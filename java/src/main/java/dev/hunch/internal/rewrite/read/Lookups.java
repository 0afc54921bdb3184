package dev.hunch.internal.rewrite.read;

import static java.lang.constant.ConstantDescs.CD_MethodHandles;
import static java.lang.constant.ConstantDescs.CD_MethodHandles_Lookup;

import java.lang.classfile.ClassFile;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodHandles.Lookup;
import java.lang.reflect.Method;
import java.util.concurrent.atomic.AtomicInteger;

/** Gets private access to users' classes, as far as their modules allow it. */
public final class Lookups {
  /** Marks the name of each class that Hunch defines beside one of the user's. */
  public static final String GENERATED = "$$Hunch";

  /** Numbers the generated classes. Any thread, atomically. */
  private static final AtomicInteger NAMES = new AtomicInteger();

  private Lookups() {}

  public static ClassDesc newNameBeside(Class<?> host) {
    return ClassDesc.of(host.getName() + GENERATED + NAMES.incrementAndGet());
  }

  static Lookup privateIn(Class<?> type) throws Declined {
    Lookups.class.getModule().addReads(type.getModule());
    try {
      return MethodHandles.privateLookupIn(type, MethodHandles.lookup());
    } catch (IllegalAccessException e) {
      throw new Declined(whyClosed(type), e);
    }
  }

  /** Says why Hunch has no private access to a class, and how to grant it. */
  public static String whyClosed(Class<?> type) {
    return "%s needs \"opens %s to dev.hunch;\"".formatted(type.getModule(), type.getPackageName());
  }

  /** A lookup with all the rights of the class's own code, short of caller-sensitive calls. */
  public static Lookup fullIn(Class<?> type) throws Declined {
    Lookup lookup = privateIn(type);
    if (lookup.hasFullPrivilegeAccess()) {
      return lookup;
    }
    // A lookup from another module lacks full privilege. So a small class is defined in the user's
    // module, and returns its own lookup.
    MethodTypeDesc supplier = MethodTypeDesc.of(CD_MethodHandles_Lookup);
    byte[] file =
        ClassFile.of()
            .build(
                newNameBeside(type),
                builder ->
                    builder
                        .withFlags(ClassFile.ACC_FINAL | ClassFile.ACC_SYNTHETIC)
                        .withMethodBody(
                            "lookup",
                            supplier,
                            ClassFile.ACC_PRIVATE | ClassFile.ACC_STATIC,
                            code ->
                                code.invokestatic(CD_MethodHandles, "lookup", supplier).areturn()));
    try {
      Method getter = lookup.defineClass(file).getDeclaredMethod("lookup");
      getter.setAccessible(true);
      return MethodHandles.privateLookupIn(type, (Lookup) getter.invoke(null));
    } catch (ReflectiveOperationException e) {
      throw new Declined("no class can be defined beside " + type.getName(), e);
    }
  }
}
