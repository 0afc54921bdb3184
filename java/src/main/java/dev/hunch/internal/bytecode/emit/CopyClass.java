package dev.hunch.internal.bytecode.emit;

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

import dev.hunch.internal.bytecode.read.Lookups;
import dev.hunch.internal.bytecode.read.MethodCode;
import dev.hunch.internal.tx.Mode;
import java.lang.classfile.ClassBuilder;
import java.lang.classfile.ClassFile;
import java.lang.classfile.ClassHierarchyResolver;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.TypeKind;
import java.lang.classfile.attribute.SourceFileAttribute;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.lang.invoke.MethodHandles.Lookup;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The copies, for one {@link Mode}, of methods from one class. It is an ordinary class beside that
 * one, with the same source file and line numbers, because a hidden one would be missing from stack
 * traces.
 */
final class CopyClass {
  static final String SITE_PREFIX = "access$$";

  final Copies copies;
  final Mode mode;
  final Linker linker = new Linker();
  final Lookup host;

  private final ClassDesc name;
  private final List<MethodCode> methods = new ArrayList<>();
  private final List<Accessor> outlined = new ArrayList<>();

  CopyClass(Copies copies, Mode mode, Lookup host) {
    this.copies = copies;
    this.mode = mode;
    this.host = host;
    this.name = Lookups.newNameBeside(host.lookupClass());
  }

  void add(MethodCode method) {
    methods.add(method);
  }

  boolean holds(MethodCode method) {
    return methods.contains(method);
  }

  void invoke(CodeBuilder code, MethodCode method) {
    code.invokestatic(name, method.name(), method.staticType());
  }

  /** Calls an accessor through a method that serves this one site. */
  void invokeOutlined(CodeBuilder code, Accessor accessor) {
    code.invokestatic(name, SITE_PREFIX + outlined.size(), accessor.staticType());
    outlined.add(accessor);
  }

  /**
   * @param driver given for the class that holds the body's driver loop
   */
  Class<?> define(MethodCode sample, @Nullable DriverEmitter driver) throws IllegalAccessException {
    Class<?> original = host.lookupClass();
    Names.exportTo(original.getModule());
    ClassHierarchyResolver hierarchy =
        ClassHierarchyResolver.ofClassLoading(original.getClassLoader());
    byte[] bytes =
        ClassFile.of(ClassFile.ClassHierarchyResolverOption.of(hierarchy))
            .build(name, builder -> build(builder, sample, driver));
    Class<?> copy = host.defineClass(bytes);
    linker.attachTo(copy);
    return copy;
  }

  private void build(ClassBuilder builder, MethodCode sample, @Nullable DriverEmitter driver) {
    builder.withFlags(ACC_PUBLIC | ACC_FINAL | ACC_SYNTHETIC);
    sample.sourceFile().ifPresent(file -> builder.with(SourceFileAttribute.of(file)));
    builder.withMethodBody(CLASS_INIT_NAME, MTD_void, ACC_STATIC, this::initialiseHost);
    if (driver != null) {
      builder.withMethodBody(
          sample.name(), DriverEmitter.TYPE, ACC_STATIC, code -> driver.emit(code, this));
    }
    for (MethodCode method : methods) {
      builder.withMethodBody(
          method.name(),
          method.staticType(),
          ACC_PUBLIC | ACC_STATIC,
          code -> new MethodCopier(code, method, this, method.code().maxLocals(), null).emit());
    }
    for (int site = 0; site < outlined.size(); site++) {
      Accessor accessor = outlined.get(site);
      MethodTypeDesc type = accessor.staticType();
      builder.withMethodBody(
          SITE_PREFIX + site,
          type,
          ACC_PRIVATE | ACC_STATIC,
          code -> {
            new AccessEmitter(code, accessor, new Operands(type.parameterList(), 0), mode, linker)
                .emit();
            code.return_(TypeKind.from(type.returnType()));
          });
    }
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
