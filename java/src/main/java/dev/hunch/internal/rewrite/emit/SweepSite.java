package dev.hunch.internal.rewrite.emit;

import dev.hunch.internal.buffer.chunk.ChunkBuffer;
import dev.hunch.internal.rewrite.flow.CountedLoop;
import dev.hunch.internal.rewrite.plan.CellAccess;
import dev.hunch.internal.rewrite.plan.Group;
import dev.hunch.internal.rewrite.plan.Reduction;
import dev.hunch.internal.rewrite.plan.Sweep;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.CodeElement;
import java.lang.classfile.Label;
import java.lang.constant.ClassDesc;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes the code of a {@link Sweep} into a copy. The store goes straight to the log's array,
 * indexed by the loop's own counter, so the JIT optimises the loop as it does the original.
 */
final class SweepSite {
  /** How many locals a sweep needs. */
  static final int LOCALS = 6;

  private final Sweep sweep;
  private final CellAccess cell;
  private final Group group;
  private final int site;
  private final int buffer;

  /** The local that holds the index of the row; negative if that is not logged. */
  private final int row;

  private final CellAddress address;

  // Locals: the log's array, the first value of the counter, and the offset from the counter to its
  // index in the log.
  private final int log;
  private final int first;
  private final int shift;

  /**
   * Declares the sweep's site.
   *
   * @param locals the first of the sweep's locals; those after its own are free
   */
  SweepSite(
      Sweep sweep,
      LoggedCell logged,
      @Nullable Reduction reduction,
      Sites sites,
      int buffer,
      int row,
      int locals) {
    this.sweep = sweep;
    this.cell = logged.cell();
    this.group = logged.group();
    this.row = row;
    this.buffer = buffer;
    this.site = CellSite.declareEntries(logged, reduction, sites);
    sites.strides.put(site, sweep.stride());
    this.log = locals;
    this.first = locals + 1;
    this.shift = locals + 2;
    List<ClassDesc> types = new ArrayList<>(cell.address());
    types.add(CellSite.valueOf(cell, reduction));
    Operands operands = new Operands(types, locals + LOCALS);
    this.address = new CellAddress(cell, logged.home(), operands, locals + 3, locals + 4);
  }

  CountedLoop loop() {
    return sweep.loop();
  }

  /** Emits the code before the loop, which pops the number of trips. */
  void emitBegin(CodeBuilder code) {
    Types.call(code.aload(buffer).dup_x2().pop(), ChunkBuffer.class, "beginSweep");
    code.iload(sweep.counter()).dup().istore(first).isub().istore(shift);
    Types.call(code.aload(buffer), ChunkBuffer.class, "writeLog");
    code.astore(log).aconst_null().astore(address.target()).lconst_0().lstore(address.where());
  }

  void emitStore(CodeBuilder code) {
    Operands operands = address.operands();
    int value = operands.types().size() - 1;
    operands.storeAll(code);
    address.load(code);
    code.storeLocal(cell.kind().asLoadable(), operands.endSlot());
    address.locate(code);
    if (row >= 0) {
      address.addObjectIndex(code.iload(row));
    }
    operands.load(code.aload(log).iload(shift).iload(sweep.counter()).iadd(), value);
    Bits.encode(code, operands.types().get(value), buffer);
    code.lastore();
  }

  /** Emits the loop's test, with code that completes the log entry when the loop exits. */
  void emitTest(CodeBuilder code, CodeElement exit, Relocation relocation) {
    Label trip = code.newLabel();
    Label done = code.newLabel();
    code.if_icmplt(trip).iload(sweep.counter()).iload(first).if_icmpeq(done);
    Sites.pushTag(code.aload(buffer), site, group, address.target(), buffer);
    code.lload(address.where()).loadConstant(sweep.stride());
    Types.call(code.iload(sweep.counter()).iload(first).isub(), ChunkBuffer.class, "endSweep");
    code.labelBinding(done);
    relocation.copy(exit);
    code.labelBinding(trip);
  }
}
