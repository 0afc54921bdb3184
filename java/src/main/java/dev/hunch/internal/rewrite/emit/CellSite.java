package dev.hunch.internal.rewrite.emit;

import static dev.hunch.internal.rewrite.emit.Types.BUFFER;
import static dev.hunch.internal.rewrite.emit.Types.SEGMENT;
import static java.lang.constant.ConstantDescs.CD_Object;
import static java.lang.constant.ConstantDescs.CD_VarHandle;
import static java.lang.constant.ConstantDescs.CD_int;
import static java.lang.constant.ConstantDescs.CD_long;
import static java.lang.constant.ConstantDescs.MTD_void;

import dev.hunch.internal.buffer.chunk.AccessLog;
import dev.hunch.internal.buffer.chunk.AccessSite;
import dev.hunch.internal.buffer.chunk.ChunkBuffer;
import dev.hunch.internal.buffer.chunk.FieldCache;
import dev.hunch.internal.buffer.chunk.Guards;
import dev.hunch.internal.buffer.chunk.PageBuffer;
import dev.hunch.internal.buffer.chunk.PendingRange;
import dev.hunch.internal.buffer.chunk.Ranges;
import dev.hunch.internal.buffer.chunk.Storage;
import dev.hunch.internal.buffer.chunk.WriteFilter;
import dev.hunch.internal.rewrite.plan.CellAccess;
import dev.hunch.internal.rewrite.plan.Group;
import dev.hunch.internal.rewrite.plan.Reduction;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Label;
import java.lang.classfile.TypeKind;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import org.jspecify.annotations.Nullable;

/**
 * Writes the routine that replaces a buffered load, store or reduction of one cell. The routine
 * first loads the cell as the body would, and so throws where the body does. The JIT drops that
 * load if its value is unused.
 */
final class CellSite implements Routine.Body {
  private final LoggedCell logged;
  private final CellAccess cell;
  private final Group group;
  private final NestClass home;
  private final int site;

  /** The field's index in the field cache, if the group is cached. */
  private final int cached;

  /** The type of a store's operand: the cell's new value, or the operand of a reduction. */
  private final ClassDesc value;

  private final @Nullable Reduction reduction;

  /**
   * The {@link OwnedSite#mark} of a store to memory of which the thread owns a range; else zero.
   */
  private final int mark;

  // Locals.
  private int buffer;
  private int target;
  private int where;
  private int bits;
  private int spare;

  private CellSite(
      LoggedCell logged, int site, int cached, @Nullable Reduction reduction, int mark) {
    this.logged = logged;
    this.cell = logged.cell();
    this.group = logged.group();
    this.home = logged.home();
    this.site = site;
    this.cached = cached;
    this.value = valueOf(cell, reduction);
    this.reduction = reduction;
    this.mark = mark;
  }

  static Routine declare(LoggedCell logged, @Nullable Reduction reduction, Sites sites, int mark) {
    CellAccess cell = logged.cell();
    Group group = logged.group();
    int site = declareEntries(logged, reduction, sites);
    if (isShort(logged)) {
      sites.shortEntries.put(site, shiftOf(cell));
    }
    ClassDesc value = valueOf(cell, reduction);
    int cached = FieldCache.cellOf(sites.cached.indexOf(group));
    Routine.Body body =
        group.storage == Storage.PRIVATE
            ? new WorkArraySite(cell, group.fixed, site)
            : group.storage.hasProtocol()
                ? ProtocolSite.of(logged, site, reduction)
                : new CellSite(logged, site, cached, reduction, mark);
    return logged.home().add(cell.stores() ? "write" : "read", logged.routineType(value), body);
  }

  /** Numbers a site, and declares what the head does with its entries. */
  static int declareEntries(LoggedCell logged, @Nullable Reduction reduction, Sites sites) {
    CellAccess cell = logged.cell();
    Group group = logged.group();
    int site = sites.add(cell, group, reduction != null);
    if (group.storage == Storage.CACHED && !sites.cached.contains(group)) {
      sites.cached.add(group);
    }
    if (group.storage != Storage.PAGED && !(group.storage == Storage.PRIVATE && cell.stores())) {
      declareForHead(logged, site, reduction, sites);
    }
    return site;
  }

  static ClassDesc valueOf(CellAccess cell, @Nullable Reduction reduction) {
    return reduction == null ? cell.type() : reduction.operand().upperBound();
  }

  private static boolean isShort(LoggedCell logged) {
    Group group = logged.group();
    return (group.storage == Storage.LOGGED || group.storage == Storage.UNFILTERED)
        && (!logged.cell().isInSegment() || group.fixed != AccessSite.VARIES)
        && !logged.isRow();
  }

  /** By how many bits a short entry shifts the index or address of its cell. */
  private static int shiftOf(CellAccess cell) {
    return cell.isInSegment() ? AccessLog.SITE_BITS : Integer.SIZE;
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
    if (reduction != null) {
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
    spare = loaded + 2;
    CellAddress address = new CellAddress(cell, home, operands, target, where);
    address.load(code);
    code.storeLocal(kind, loaded);
    address.locate(code);
    if (cell.stores()) {
      if (logged.byIndex()) {
        operands.load(code, count + 1);
        address.addObjectIndex(code);
      }
      operands.load(code, count);
      Bits.encode(code, value, buffer);
      code.lstore(bits);
      if (mark != 0) {
        storeOrSpill(code, address, loaded);
      }
      write(code);
    } else {
      if (group.advances && cell.type().isPrimitive()) {
        returnUnlessPending(code, kind, loaded);
      }
      read(code, kind, loaded);
      if (group.storage == Storage.UNFILTERED) {
        code.loadLocal(kind, loaded);
      } else {
        Bits.decode(code, cell.type(), buffer);
      }
      if (kind == TypeKind.REFERENCE) {
        acquire(code);
      }
    }
  }

  /**
   * Emits the fence that must follow the load of a reference, which the head may just have stored.
   */
  static void acquire(CodeBuilder code) {
    code.invokestatic(CD_VarHandle, "acquireFence", MTD_void);
  }

  /**
   * Emits code that stores a cell of the thread's range in place, or spills a write to the previous
   * partition's range, and returns. Any other cell falls through.
   */
  private void storeOrSpill(CodeBuilder code, CellAddress address, int loaded) {
    OwnedSite owned = new OwnedSite(logged, mark);
    Label outside = code.newLabel();
    Label far = code.newLabel();
    owned.markOrJump(code, address, spare, outside);
    address.pushOperands(code);
    if (reduction == null) {
      address.operands().load(code, cell.address().size());
    } else {
      logged.reduce(code, reduction, () -> code.loadLocal(cell.kind().asLoadable(), loaded), bits);
    }
    owned.access(code);
    code.return_().labelBinding(outside);
    owned.jumpUnlessInPrevious(code, address.operands(), spare, far);
    if (isShort(logged)) {
      Types.call(pushKey(code).lload(bits), ChunkBuffer.class, "spillShort");
    } else {
      Types.call(pushEntry(code).lload(bits), ChunkBuffer.class, "spill");
    }
    code.return_().labelBinding(far);
  }

  private void returnUnlessPending(CodeBuilder code, TypeKind kind, int loaded) {
    ClassDesc range = Types.of(PendingRange.class);
    Label isPending = code.newLabel();
    code.aload(buffer).getfield(BUFFER, "pending", range.arrayType());
    code.loadConstant(group.number).aaload().dup().astore(spare);
    code.getfield(range, "bias", CD_long).lload(where).ladd();
    code.aload(spare).getfield(range, "limit", CD_long).lcmp().iflt(isPending);
    code.loadLocal(kind, loaded).return_(kind).labelBinding(isPending);
  }

  /** Logs a read. If the chunk's value may differ from memory, it pushes the bits of that value. */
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
    } else if (group.storage == Storage.UNFILTERED) {
      boolean isShort = isShort(logged);
      (isShort ? pushKey(code) : pushEntry(code)).loadLocal(kind, loaded);
      Bits.encode(code, cell.type(), buffer);
      Types.call(code, ChunkBuffer.class, isShort ? "noteShort" : "note");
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
      default -> {
        if (isShort(logged)) {
          Types.call(pushKey(code).lload(bits), ChunkBuffer.class, "logShort");
        } else {
          Types.call(pushEntry(code).lload(bits), ChunkBuffer.class, "log");
        }
      }
    }
  }

  private CodeBuilder pushEntry(CodeBuilder code) {
    Sites.pushTag(code.aload(buffer), site, group, target, buffer);
    return code.lload(where);
  }

  private CodeBuilder pushKey(CodeBuilder code) {
    Sites.pushTag(code.aload(buffer), site, group, target, buffer);
    return code.i2l().lload(where).loadConstant(shiftOf(cell)).lshl().lor();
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
      CellAddress.pushAddress(pushSeed(code).lload(where).aload(target)).lsub();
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
