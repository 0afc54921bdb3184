package dev.hunch.internal.rewrite.copy;

import static java.lang.classfile.ClassFile.ACC_FINAL;
import static java.lang.classfile.ClassFile.ACC_PRIVATE;
import static java.lang.classfile.ClassFile.ACC_PUBLIC;
import static java.lang.classfile.ClassFile.ACC_STATIC;
import static java.lang.classfile.ClassFile.ACC_SYNTHETIC;
import static java.lang.constant.ConstantDescs.CD_Class;
import static java.lang.constant.ConstantDescs.CD_MethodHandles;
import static java.lang.constant.ConstantDescs.CD_MethodHandles_Lookup;
import static java.lang.constant.ConstantDescs.CLASS_INIT_NAME;
import static java.lang.constant.ConstantDescs.MTD_void;

import dev.hunch.internal.rewrite.copy.Bridges.Bridge;
import dev.hunch.internal.rewrite.emit.Linker;
import dev.hunch.internal.rewrite.emit.Operands;
import dev.hunch.internal.rewrite.read.Declined;
import dev.hunch.internal.rewrite.read.Lookups;
import dev.hunch.internal.rewrite.read.MethodCode;
import dev.hunch.internal.rewrite.read.Place;
import java.lang.classfile.Attributes;
import java.lang.classfile.ClassBuilder;
import java.lang.classfile.ClassFile;
import java.lang.classfile.ClassHierarchyResolver;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.MethodModel;
import java.lang.classfile.TypeKind;
import java.lang.classfile.attribute.SourceFileAttribute;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.lang.invoke.MethodHandles.Lookup;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The copies, for one {@link Variant}, of methods from one class. It is an ordinary class beside
 * that one, with the same source file and line numbers, because a hidden one would be missing from
 * stack traces.
 */
final class CopyClass {
  static final String SITE_PREFIX = "access$$";

  /** A method that does nothing. A call has the effect on the original class of any static call. */
  static final String INITIALISED = SITE_PREFIX + "initialised";

  /** The JIT refuses a longer method. */
  private static final int COMPILED_BYTES = 8000;

  final Copies copies;
  final Variant variant;
  final Linker linker = new Linker();
  final HelperLines helperLines = new HelperLines();
  final Lookup host;
  final ClassDesc name;

  private final List<MethodCode> methods = new ArrayList<>();
  private final List<Accessor> outlined = new ArrayList<>();

  /** The accessors that have a method for arrays without a buffer, by that method's name. */
  private final Map<String, Accessor> unbuffered = new LinkedHashMap<>();

  CopyClass(Copies copies, Variant variant, Lookup host) {
    this.copies = copies;
    this.variant = variant;
    this.host = host;
    this.name = Lookups.newNameBeside(host.lookupClass());
  }

  void add(MethodCode method) {
    methods.add(method);
  }

  /** Adds a method that serves one site, and returns what writes a call of it. */
  Runnable outline(CodeBuilder code, Accessor accessor) {
    String method = SITE_PREFIX + outlined.size();
    outlined.add(accessor);
    return () -> code.invokestatic(name, method, accessor.staticType());
  }

  /** Writes the bridge for an instruction that needs one, and says whether it did. */
  boolean bridge(CodeBuilder code, Place place) {
    Bridge bridge = copies.bridgesOf(place.method()).at(place.position());
    if (bridge != null) {
      linker.invoke(code, bridge.handle(), bridge.type());
    }
    return bridge != null;
  }

  /** For an instruction that names no local and no label. */
  void copyAsIs(CodeBuilder code, Place place) {
    if (!bridge(code, place)) {
      code.with(place.instruction());
    }
  }

  /**
   * @param driver given for the class that holds the body's driver loop
   */
  Class<?> define(MethodCode sample, @Nullable DriverEmitter driver)
      throws ReflectiveOperationException, Declined {
    Class<?> original = host.lookupClass();
    Names.exportTo(original.getModule());
    ClassHierarchyResolver hierarchy =
        ClassHierarchyResolver.ofClassLoading(original.getClassLoader());
    byte[] bytes =
        ClassFile.of(ClassFile.ClassHierarchyResolverOption.of(hierarchy))
            .build(name, builder -> build(builder, sample, driver));
    if (isCompiled(sample) && methods.stream().allMatch(CopyClass::isCompiled)) {
      requireCompilable(bytes);
    }
    Class<?> copy = host.defineClass(bytes);
    linker.attachTo(copy);
    helperLines.attachTo(copy);
    return copy;
  }

  private static boolean isCompiled(MethodCode original) {
    return original.code().codeLength() <= COMPILED_BYTES;
  }

  /** A copy that stayed in the interpreter would be far slower than a compiled original. */
  private static void requireCompilable(byte[] classFile) throws Declined {
    for (MethodModel method : ClassFile.of().parse(classFile).methods()) {
      if (method.findAttribute(Attributes.code()).orElseThrow().codeLength() > COMPILED_BYTES) {
        throw new Declined(
            "the copy of " + method.methodName() + " would be too large for the JIT");
      }
    }
  }

  private void build(ClassBuilder builder, MethodCode sample, @Nullable DriverEmitter driver) {
    builder.withFlags(ACC_PUBLIC | ACC_FINAL | ACC_SYNTHETIC);
    sample.sourceFile().ifPresent(file -> builder.with(SourceFileAttribute.of(file)));
    builder.withMethodBody(CLASS_INIT_NAME, MTD_void, ACC_STATIC, this::initialiseHost);
    builder.withMethodBody(INITIALISED, MTD_void, ACC_STATIC, CodeBuilder::return_);
    if (driver != null) {
      builder.withMethodBody(
          sample.name(), DriverEmitter.TYPE, ACC_STATIC, code -> driver.emit(code, this));
    }
    for (MethodCode method : methods) {
      builder.withMethodBody(
          method.name(),
          method.staticType(),
          ACC_PUBLIC | ACC_STATIC,
          code -> emitHelper(code, method));
    }
    for (int number = 0; number < outlined.size(); number++) {
      Accessor accessor = outlined.get(number);
      addSite(
          builder,
          SITE_PREFIX + number,
          accessor,
          (code, operands) -> emitSite(code, accessor, operands));
    }
    unbuffered.forEach(
        (method, accessor) ->
            addSite(
                builder,
                method,
                accessor,
                (code, operands) ->
                    new SegmentAccess(code, accessor, operands, this, null).emit()));
  }

  private void emitHelper(CodeBuilder code, MethodCode helper) {
    Accesses accesses = Accesses.ofHelper(this, helper);
    Operands parameters = Operands.parametersOf(helper);
    int firstSlot = 0;
    if (accesses.endSlot() > parameters.endSlot()) {
      accesses.emitEntry(code);
      firstSlot = accesses.endSlot();
      parameters.loadAll(code);
      parameters.movedTo(firstSlot).storeAll(code);
    }
    new MethodCopier(code, this, accesses, firstSlot).emit(code::with);
  }

  private static void addSite(
      ClassBuilder builder,
      String method,
      Accessor accessor,
      BiConsumer<CodeBuilder, Operands> body) {
    MethodTypeDesc type = accessor.staticType();
    builder.withMethodBody(
        method,
        type,
        ACC_PRIVATE | ACC_STATIC,
        code -> {
          body.accept(code, new Operands(type.parameterList(), 0));
          code.return_(TypeKind.from(type.returnType()));
        });
  }

  private void emitSite(CodeBuilder code, Accessor accessor, Operands operands) {
    if (accessor.hasLayout()) {
      new SegmentAccess(code, accessor, operands, this, null).emit();
    } else {
      BufferAccess.binding(code, accessor, operands, variant)
          .emit(() -> invokeUnbuffered(code, accessor));
    }
  }

  private void invokeUnbuffered(CodeBuilder code, Accessor accessor) {
    String method = SITE_PREFIX + accessor.call().name() + accessor.cellName() + accessor.operand();
    unbuffered.putIfAbsent(method, accessor);
    code.invokestatic(name, method, accessor.staticType());
  }

  /** A call of the original would initialise its class, so a call of the copy must. */
  private void initialiseHost(CodeBuilder code) {
    code.invokestatic(CD_MethodHandles, "lookup", MethodTypeDesc.of(CD_MethodHandles_Lookup))
        .ldc(Names.of(host.lookupClass()))
        .invokevirtual(
            CD_MethodHandles_Lookup, "ensureInitialized", MethodTypeDesc.of(CD_Class, CD_Class))
        .pop()
        .return_();
  }
}
