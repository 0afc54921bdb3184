package dev.hunch.internal.rewrite.emit;

import static java.lang.classfile.ClassFile.ACC_FINAL;
import static java.lang.classfile.ClassFile.ACC_STATIC;
import static java.lang.classfile.ClassFile.ACC_SYNTHETIC;
import static java.lang.constant.ConstantDescs.CD_Object;
import static java.lang.constant.ConstantDescs.CD_void;

import dev.hunch.internal.rewrite.plan.CellAccess;
import dev.hunch.internal.rewrite.read.ClassFiles;
import dev.hunch.internal.rewrite.read.Declined;
import dev.hunch.internal.rewrite.read.Lookups;
import dev.hunch.internal.rewrite.read.MethodCode;
import dev.hunch.internal.rewrite.read.Place;
import java.lang.classfile.ClassBuilder;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Opcode;
import java.lang.classfile.instruction.FieldInstruction;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodHandles.Lookup;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A hidden class that holds the copies for one nest of the user's classes, and may use the nest's
 * private members.
 */
final class NestClass {
  final ClassDesc name;
  final Linker linker = new Linker();

  private final Lookup host;
  private final ClassDesc buffer;
  private final List<Routine> routines = new ArrayList<>();

  private final ClassBytes bytes = new ClassBytes();

  private @Nullable Lookup defined;

  NestClass(Class<?> member, ClassDesc buffer) throws Declined {
    this.buffer = buffer;
    this.host = Lookups.fullIn(member);
    this.name = Lookups.newNameBeside(member);
  }

  Routine add(String purpose, MethodTypeDesc type, Routine.Body body) {
    Routine routine = new Routine(this, purpose + "$" + routines.size(), type, body);
    routines.add(routine);
    return routine;
  }

  /** Adds the buffer, which every routine that stands for a call takes last. */
  MethodTypeDesc withBuffer(MethodTypeDesc type) {
    return type.insertParameterTypes(type.parameterCount(), buffer);
  }

  Routine addCopy(MethodCode original, Routine.Body body) {
    Routine copy = add(original.name(), withBuffer(original.staticType()), body);
    bytes.noteCopy(copy.name, original);
    return copy;
  }

  /** Pushes a {@code Class} object, even if the generated class cannot name that class. */
  void pushClass(CodeBuilder code, Class<?> type) {
    Class<?> own = host.lookupClass();
    boolean isVisible =
        !type.isHidden()
            && (Modifier.isPublic(type.getModifiers())
                || type.getPackageName().equals(own.getPackageName()))
            && type.getModule().equals(own.getModule())
            && ClassFiles.load(own, Types.of(type)).orElse(null) == type;
    if (isVisible) {
      code.ldc(Types.of(type));
    } else {
      linker.invoke(code, MethodHandles.constant(Object.class, type), MethodTypeDesc.of(CD_Object));
    }
  }

  /** Loads or stores a cell that is a field. */
  void accessField(CodeBuilder code, CellAccess cell, boolean stores) {
    Field hidden = cell.step().field;
    if (hidden == null) {
      accessField(code, cell.place(), stores);
    } else {
      linker.invoke(
          code,
          handleOf(hidden, stores),
          stores
              ? MethodTypeDesc.of(CD_void, CD_Object, cell.type())
              : MethodTypeDesc.of(cell.type(), CD_Object));
    }
  }

  /** Loads or stores the field that the instruction at a place names. */
  void accessField(CodeBuilder code, Place place, boolean stores) {
    FieldInstruction access = (FieldInstruction) place.instruction();
    Field field = Objects.requireNonNull(place.method().anyFieldOf(access));
    boolean isStatic = Modifier.isStatic(field.getModifiers());
    if (Modifier.isProtected(field.getModifiers())
        && !field
            .getDeclaringClass()
            .getPackageName()
            .equals(host.lookupClass().getPackageName())) {
      // Only a subclass may name it.
      MethodTypeDesc type =
          stores
              ? MethodTypeDesc.of(CD_void, access.typeSymbol())
              : MethodTypeDesc.of(access.typeSymbol());
      linker.invoke(
          code, handleOf(field, stores), isStatic ? type : type.insertParameterTypes(0, CD_Object));
    } else if (isStatic) {
      code.fieldAccess(stores ? Opcode.PUTSTATIC : Opcode.GETSTATIC, access.field());
    } else {
      code.fieldAccess(stores ? Opcode.PUTFIELD : Opcode.GETFIELD, access.field());
    }
  }

  static Linker.Target handleOf(Field field, boolean stores) {
    return () -> {
      field.setAccessible(true);
      Lookup lookup = MethodHandles.lookup();
      return stores ? lookup.unreflectSetter(field) : lookup.unreflectGetter(field);
    };
  }

  MethodHandle handleOf(Routine routine) throws ReflectiveOperationException {
    Lookup lookup = Objects.requireNonNull(defined);
    return lookup.findStatic(
        lookup.lookupClass(), routine.name, routine.type.resolveConstantDesc(lookup));
  }

  /**
   * Defines the hidden class.
   *
   * @param more adds any members other than the routines
   */
  Class<?> define(@Nullable Consumer<ClassBuilder> more) throws IllegalAccessException, Declined {
    byte[] file = bytes.build(host.lookupClass(), name, builder -> build(builder, more));
    defined = host.defineHiddenClass(file, true, Lookup.ClassOption.NESTMATE);
    return defined.lookupClass();
  }

  private void build(ClassBuilder builder, @Nullable Consumer<ClassBuilder> more) {
    builder.withFlags(ACC_FINAL | ACC_SYNTHETIC);
    for (Routine routine : routines) {
      builder.withMethodBody(routine.name, routine.type, ACC_STATIC, routine);
    }
    if (more != null) {
      more.accept(builder);
    }
  }

  /**
   * Links the handles. Call it once all classes of the copy are defined, before any of them runs.
   */
  void link() throws ReflectiveOperationException {
    linker.attachTo(Objects.requireNonNull(defined).lookupClass());
  }
}
