package dev.hunch.internal.rewrite.emit;

import static dev.hunch.internal.rewrite.emit.Types.BUFFER;
import static dev.hunch.internal.rewrite.emit.Types.SEGMENT;
import static java.lang.constant.ConstantDescs.CD_Object;
import static java.lang.constant.ConstantDescs.CD_VarHandle;
import static java.lang.constant.ConstantDescs.CD_int;
import static java.lang.constant.ConstantDescs.CD_long;
import static java.lang.constant.ConstantDescs.CD_void;
import static java.lang.constant.ConstantDescs.MTD_void;

import dev.hunch.internal.buffer.chunk.AccessSite;
import dev.hunch.internal.buffer.chunk.ChunkBuffer;
import dev.hunch.internal.buffer.chunk.FieldCache;
import dev.hunch.internal.buffer.chunk.Guards;
import dev.hunch.internal.buffer.chunk.PageBuffer;
import dev.hunch.internal.buffer.chunk.Ranges;
import dev.hunch.internal.buffer.chunk.Storage;
import dev.hunch.internal.buffer.chunk.WriteFilter;
import dev.hunch.internal.rewrite.analyse.LayoutHandle;
import dev.hunch.internal.rewrite.analyse.Step;
import dev.hunch.internal.rewrite.plan.CellAccess;
import dev.hunch.internal.rewrite.plan.CellAccess.Form;
import dev.hunch.internal.rewrite.plan.Group;
import dev.hunch.internal.rewrite.plan.Reduction;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Label;
import java.lang.classfile.TypeKind;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Writes the routine that stands for a buffered load, store or reduction of one cell. Each first
 * loads the cell as the body would, and so throws where that does; the JIT drops an unused load.
 */
final class CellSite implements Routine.Body {
  private final CellAccess cell;
  private final Group group;
  private final NestClass home;
  private final int site;

  /** Where a cached field is kept. */
  private final int cached;

  /** That of what a store takes: the cell's new value, or the operand of a reduction. */
  private final ClassDesc value;

  // Locals.
  private int buffer;
  private int target;
  private int where;
  private int bits;

  private CellSite(
      CellAccess cell, Group group, NestClass home, int site, int cached, ClassDesc value) {
    this.cell = cell;
    this.group = group;
    this.home = home;
    this.site = site;
    this.cached = cached;
    this.value = value;
  }

  /** The routine takes the instruction's operands, and then the buffer. */
  static Routine declare(
      CellAccess cell, Group group, @Nullable Reduction reduction, NestClass home, Sites sites) {
    Step.Touch touch = cell.stores() ? cell.step().writes : cell.step().reads;
    int site = sites.add(touch, group, cell.isInSegment() ? cell.width() : 0, reduction != null);
    if (group.storage == Storage.CACHED && !sites.cached.contains(group)) {
      sites.cached.add(group);
    }
    if (group.storage != Storage.PAGED) {
      declareForHead(new LoggedCell(cell, group, home), site, reduction, sites);
    }
    ClassDesc value = reduction == null ? cell.type() : reduction.operand().upperBound();
    MethodTypeDesc type =
        cell.stores()
            ? MethodTypeDesc.of(CD_void, cell.address())
                .insertParameterTypes(cell.address().size(), value)
            : MethodTypeDesc.of(value, cell.address());
    int cached = FieldCache.cellOf(sites.cached.indexOf(group));
    return home.add(
        cell.stores() ? "write" : "read",
        Types.withBuffer(type),
        new CellSite(cell, group, home, site, cached, value));
  }

  private static void declareForHead(
      LoggedCell logged, int site, @Nullable Reduction reduction, Sites sites) {
    NestClass home = logged.home();
    if (!logged.cell().stores()) {
      sites.tests.put(site, home.add("holds", Sites.HOLDS, (code, _) -> logged.emitTest(code)));
      return;
    }
    if (logged.group().storage == Storage.CACHED
        && sites.flushes.putIfAbsent(logged.group(), site) != null) {
      return;
    }
    sites.stores.put(
        site, home.add("store", Sites.STORE, (code, _) -> logged.emitStore(code, reduction)));
    if (reduction != null && logged.group().storage == Storage.FILTERED) {
      sites.reductions.put(
          site, home.add("reduce", Sites.REDUCE, (code, _) -> logged.emitReduce(code, reduction)));
    }
  }

  @Override
  public void emit(CodeBuilder code, Operands operands) {
    int count = cell.address().size();
    buffer = operands.endSlot() - 1;
    target = operands.endSlot();
    where = target + 1;
    bits = where + 2;
    TypeKind kind = cell.kind().asLoadable();
    int loaded = bits + 2;
    for (int i = 0; i < count; i++) {
      operands.load(code, i);
    }
    loadOriginal(code);
    code.storeLocal(kind, loaded);
    locate(code, operands);
    if (cell.stores()) {
      checkStore(code, operands);
      operands.load(code, count);
      Bits.encode(code, value, buffer);
      code.lstore(bits);
      write(code);
    } else {
      read(code, kind, loaded);
      Bits.decode(code, cell.type(), buffer);
      if (kind == TypeKind.REFERENCE) {
        // The head may have stored it just now, and its fields are read with no more ado.
        code.invokestatic(CD_VarHandle, "acquireFence", MTD_void);
      }
    }
  }

  private void loadOriginal(CodeBuilder code) {
    if (cell.place().instruction() instanceof InvokeInstruction call) {
      MethodTypeDesc type =
          MethodTypeDesc.of(cell.type(), cell.address().subList(1, cell.address().size()));
      String name = "get" + call.name().stringValue().substring("set".length());
      code.invoke(call.opcode(), call.owner().asSymbol(), name, type, call.isInterface());
    } else if (cell.form() == Form.FIELD) {
      home.accessField(code, cell.place(), false);
    } else {
      code.arrayLoad(cell.kind());
    }
  }

  /** Finds the object of the cell, and its index or address. */
  private void locate(CodeBuilder code, Operands operands) {
    if (cell.address().isEmpty()) {
      code.aconst_null();
    } else {
      operands.load(code, cell.form() == Form.BY_HANDLE ? 1 : 0);
    }
    if (cell.form() == Form.HUNCH_ARRAY) {
      Types.call(code, Guards.class, "segmentOf");
    }
    code.astore(target);
    switch (cell.form()) {
      case FIELD -> code.lconst_0();
      case ELEMENT -> pushIndex(code, operands, 1, 1);
      case HUNCH_ARRAY -> pushIndex(code, operands, 1, cell.width());
      case AT_OFFSET, AT_INDEX -> {
        operands.load(code, 1);
        Types.call(code, Guards.class, "requireNativeOrder");
        pushIndex(code, operands, 2, cell.form() == Form.AT_INDEX ? cell.width() : 1);
      }
      case BY_HANDLE -> {
        LayoutHandle handle = Objects.requireNonNull(cell.step().handle);
        pushIndex(code, operands, 2, 1);
        code.loadConstant(handle.offset()).ladd();
        for (int i = 0; i < handle.strides().size(); i++) {
          pushIndex(code, operands, 3 + i, handle.strides().get(i));
          code.ladd();
        }
      }
    }
    if (cell.isInSegment()) {
      pushAddress(code.aload(target)).ladd();
    }
    code.lstore(where);
  }

  private static void pushIndex(CodeBuilder code, Operands operands, int index, long scale) {
    operands.load(code, index);
    code.conversion(TypeKind.from(operands.types().get(index)), TypeKind.LONG);
    if (scale != 1) {
      code.loadConstant(scale).lmul();
    }
  }

  private static CodeBuilder pushAddress(CodeBuilder code) {
    return code.invokeinterface(SEGMENT, "address", MethodTypeDesc.of(CD_long));
  }

  private void checkStore(CodeBuilder code, Operands operands) {
    if (cell.isInSegment()) {
      Types.call(code.aload(target), Guards.class, "requireWritable");
    } else if (cell.form() == Form.ELEMENT && !cell.type().isPrimitive()) {
      operands.load(code.aload(target), 2);
      Types.call(code, Guards.class, "requireStorable");
    }
  }

  /** Pushes the bits that the chunk sees. */
  private void read(CodeBuilder code, TypeKind kind, int loaded) {
    if (group.storage == Storage.PAGED) {
      pushPage(code);
      Types.call(code, PageBuffer.class, "read");
    } else if (group.storage == Storage.CACHED) {
      Label known = code.newLabel();
      Types.call(pushCached(code), FieldCache.class, "knows");
      code.ifne(known);
      pushCached(code).loadConstant(site).loadLocal(kind, loaded);
      Bits.encode(code, cell.type(), buffer);
      Types.call(code, FieldCache.class, "learn");
      Types.call(pushCached(code.labelBinding(known)), FieldCache.class, "read");
    } else {
      pushEntry(code).loadLocal(kind, loaded);
      Bits.encode(code, cell.type(), buffer);
      pushHash(code);
      Types.call(code, ChunkBuffer.class, "read");
    }
  }

  private void write(CodeBuilder code) {
    switch (group.storage) {
      case PAGED -> Types.call(pushPage(code).lload(bits), PageBuffer.class, "write");
      case CACHED -> Types.call(pushCached(code).lload(bits), FieldCache.class, "write");
      case FILTERED ->
          Types.call(pushHash(pushEntry(code).lload(bits)), ChunkBuffer.class, "write");
      default -> Types.call(pushEntry(code).lload(bits), ChunkBuffer.class, "log");
    }
  }

  private CodeBuilder pushEntry(CodeBuilder code) {
    Sites.pushTag(code.aload(buffer), site, group, target, buffer);
    return code.lload(where);
  }

  private CodeBuilder pushCached(CodeBuilder code) {
    return code.aload(buffer)
        .getfield(BUFFER, "fields", Types.of(FieldCache.class))
        .loadConstant(cached);
  }

  private CodeBuilder pushHash(CodeBuilder code) {
    pushSeed(code).lload(where);
    if (cell.isInSegment()) {
      requireOneWord(code);
      code.iconst_3().lushr();
    }
    Types.call(code, WriteFilter.class, "hash");
    return code;
  }

  /** Pushes the page buffer, and the arguments that its reads and writes have in common. */
  private CodeBuilder pushPage(CodeBuilder code) {
    code.aload(buffer).getfield(BUFFER, "pages", Types.of(PageBuffer.class)).loadConstant(site);
    if (cell.isInSegment()) {
      // The instruction's own segment may be a slice.
      Sites.pushFixed(code, group, buffer);
      code.checkcast(SEGMENT).dup().astore(target);
      pushAddress(pushSeed(code).lload(where).aload(target)).lsub();
      requireOneWord(code);
    } else {
      pushSeed(code.aload(target)).lload(where).loadConstant((long) cell.width()).lmul();
    }
    return code.loadConstant(cell.width());
  }

  private void requireOneWord(CodeBuilder code) {
    Types.call(code.dup2().loadConstant(cell.width()), Guards.class, "requireOneWord");
  }

  private CodeBuilder pushSeed(CodeBuilder code) {
    return group.fixed != AccessSite.VARIES || cell.isInSegment()
        ? code.loadConstant(Ranges.seedOf(group.number))
        : code.aload(target)
            .invokestatic(
                Types.of(System.class), "identityHashCode", MethodTypeDesc.of(CD_int, CD_Object));
  }
}
