package dev.hunch.internal.rewrite.emit.view;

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

import dev.hunch.internal.rewrite.emit.ClassBytes;
import dev.hunch.internal.rewrite.emit.Linker;
import dev.hunch.internal.rewrite.emit.Operands;
import dev.hunch.internal.rewrite.emit.Types;
import dev.hunch.internal.rewrite.plan.Accessor;
import dev.hunch.internal.rewrite.read.Declined;
import dev.hunch.internal.rewrite.read.Lookups;
import dev.hunch.internal.rewrite.read.MethodCode;
import java.lang.classfile.ClassBuilder;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.TypeKind;
import java.lang.classfile.attribute.SourceFileAttribute;
import java.lang.classfile.instruction.FieldInstruction;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.lang.invoke.MethodHandles.Lookup;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Defines the copies of some methods of one class. They go in an ordinary class in the same
 * package, with the same source file and line numbers, because a hidden class would be missing from
 * stack traces.
 */
final class ViewClass {
  static final String SITE_PREFIX = "access$$";

  final ViewRewriter rewriter;

  /** Whether the class's code runs ahead, and so reads through views and polls. */
  final boolean speculates;

  final Linker linker = new Linker();
  final Lookup host;
  final ClassDesc name;

  private final ClassBytes bytes = new ClassBytes();
  private final List<MethodCode> methods = new ArrayList<>();
  private final List<Site> sites = new ArrayList<>();

  /**
   * An accessor call that gets a method of its own.
   *
   * @param layout the instruction that loads the call's layout, if that is a constant
   */
  private record Site(Accessor accessor, @Nullable FieldInstruction layout) {}

  ViewClass(ViewRewriter rewriter, boolean speculates, Lookup host) {
    this.rewriter = rewriter;
    this.speculates = speculates;
    this.host = host;
    this.name = Lookups.newNameBeside(host.lookupClass());
  }

  void add(MethodCode method) {
    methods.add(method);
    bytes.noteCopy(method.name(), method);
  }

  /** Adds a method that serves one site, and writes a call of it. */
  void callSite(CodeBuilder code, Accessor accessor, @Nullable FieldInstruction layout) {
    code.invokestatic(name, SITE_PREFIX + sites.size(), accessor.staticType());
    sites.add(new Site(accessor, layout));
  }

  /**
   * Defines the class.
   *
   * @param driver given for the class that holds the driver loop, whose {@code sample} is the body
   */
  Class<?> define(MethodCode sample, @Nullable DriverEmitter driver)
      throws ReflectiveOperationException, Declined {
    bytes.noteCopy(sample.name(), sample);
    Class<?> copy =
        host.defineClass(
            bytes.build(host.lookupClass(), name, builder -> build(builder, sample, driver)));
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
          code -> new ViewMethod(code, this, method, 0).bind().emit(code::with));
    }
    for (int number = 0; number < sites.size(); number++) {
      Site site = sites.get(number);
      builder.withMethodBody(
          SITE_PREFIX + number,
          site.accessor().staticType(),
          ACC_PRIVATE | ACC_STATIC,
          code -> emitSite(code, site));
    }
  }

  private void emitSite(CodeBuilder code, Site site) {
    MethodTypeDesc type = site.accessor().staticType();
    Operands operands = new Operands(type.parameterList(), 0);
    if (site.layout() != null) {
      // The JIT may compile the site alone, and a layout in a variable is several times slower.
      code.with(site.layout()).astore(operands.slot(ViewSite.LAYOUT));
    }
    new ViewSite(code, site.accessor(), operands, this).emit(BoundSegments.NONE);
    code.return_(TypeKind.from(type.returnType()));
  }

  /** A call of the original would initialise its class, so a call of the copy must. */
  private void initialiseHost(CodeBuilder code) {
    code.invokestatic(CD_MethodHandles, "lookup", MethodTypeDesc.of(CD_MethodHandles_Lookup))
        .ldc(Types.of(host.lookupClass()))
        .invokevirtual(
            CD_MethodHandles_Lookup, "ensureInitialized", MethodTypeDesc.of(CD_Class, CD_Class))
        .pop()
        .return_();
  }
}
