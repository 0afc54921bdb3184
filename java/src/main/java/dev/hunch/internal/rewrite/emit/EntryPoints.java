package dev.hunch.internal.rewrite.emit;

import static dev.hunch.internal.rewrite.emit.Types.BUFFER;
import static java.lang.classfile.ClassFile.ACC_PUBLIC;
import static java.lang.constant.ConstantDescs.CD_Object;
import static java.lang.constant.ConstantDescs.CD_int;
import static java.lang.constant.ConstantDescs.CD_long;
import static java.lang.constant.ConstantDescs.CD_void;
import static java.lang.constant.ConstantDescs.INIT_NAME;
import static java.lang.constant.ConstantDescs.MTD_void;

import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.buffer.chunk.AccessLog;
import dev.hunch.internal.buffer.chunk.AccessSite;
import dev.hunch.internal.buffer.chunk.ChunkBuffer;
import dev.hunch.internal.buffer.chunk.FieldCache;
import dev.hunch.internal.buffer.chunk.Ranges;
import dev.hunch.internal.buffer.chunk.RewrittenBody;
import dev.hunch.internal.rewrite.plan.Group;
import java.lang.classfile.ClassBuilder;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Label;
import java.lang.classfile.TypeKind;
import java.lang.classfile.instruction.SwitchCase;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * Adds the methods of {@link RewrittenBody} to the class that holds the copy of the body.
 *
 * @param body the routine that runs one iteration
 * @param hidesWrites whether an iteration's reads must not see the buffered writes of earlier
 *     iterations
 * @param itemSite the site that reads the item, if the body may replace it; otherwise {@link
 *     AccessSite#NONE}
 */
record EntryPoints(BodyKind kind, Routine body, Sites sites, boolean hidesWrites, int itemSite)
    implements Consumer<ClassBuilder> {
  private static final ClassDesc BASE = Types.of(RewrittenBody.class);
  private static final MethodTypeDesc RUN =
      MethodTypeDesc.of(CD_void, CD_Object, CD_Object.arrayType(), CD_long, CD_long, BUFFER);
  private static final MethodTypeDesc REPLAY =
      MethodTypeDesc.of(CD_void, CD_long.arrayType(), CD_int, CD_int, BUFFER);

  @Override
  public void accept(ClassBuilder builder) {
    builder.withSuperclass(BASE);
    builder.withMethodBody(
        INIT_NAME,
        MTD_void,
        ACC_PUBLIC,
        code -> code.aload(0).invokespecial(BASE, INIT_NAME, MTD_void).return_());
    builder.withMethodBody("run", RUN, ACC_PUBLIC, this::emitRun);
    builder.withMethodBody("replay", REPLAY, ACC_PUBLIC, code -> emitWalk(code, true));
    builder.withMethodBody(
        "firstStale", REPLAY.changeReturnType(CD_int), ACC_PUBLIC, code -> emitWalk(code, false));
    builder.withMethodBody(
        "reduce", Sites.REDUCE.insertParameterTypes(0, CD_int), ACC_PUBLIC, this::emitReduce);
  }

  private void emitRun(CodeBuilder code) {
    Routine.preventInlining(code);
    int instance = code.parameterSlot(0);
    int items = code.parameterSlot(1);
    int buffer = code.parameterSlot(4);
    TypeKind counter =
        kind == BodyKind.EACH_LONG || kind == BodyKind.LONG ? TypeKind.LONG : TypeKind.INT;
    int index = code.allocateLocal(counter);
    int end = code.allocateLocal(counter);
    code.lload(code.parameterSlot(2)).conversion(TypeKind.LONG, counter).storeLocal(counter, index);
    code.lload(code.parameterSlot(3)).conversion(TypeKind.LONG, counter).storeLocal(counter, end);
    Label done = code.newLabel();
    Label next = code.newBoundLabel();
    code.loadLocal(counter, index).loadLocal(counter, end);
    (counter == TypeKind.LONG ? code.lcmp().ifge(done) : code.if_icmpge(done)).aload(instance);
    if (kind.hasTx) {
      Types.call(code.aload(buffer), ChunkBuffer.class, "tx");
    }
    if (counter == TypeKind.LONG) {
      code.lload(index).dup2().lconst_1().ladd().lstore(index);
    } else if (kind == BodyKind.EACH_ITEM) {
      loadItem(code.aload(items).iload(index), buffer);
    } else if (kind.isLoop()) {
      code.iload(index);
    }
    body.call(code.aload(buffer), body.home);
    if (kind.hasTx) {
      Types.call(code.aload(buffer), ChunkBuffer.class, "goesOn");
    }
    for (Map.Entry<Group, Integer> written : sites.flushes.entrySet()) {
      code.aload(buffer).getfield(BUFFER, "fields", Types.of(FieldCache.class));
      code.loadConstant(FieldCache.cellOf(sites.cached.indexOf(written.getKey())));
      Types.call(code.loadConstant(written.getValue()), FieldCache.class, "flush");
    }
    if (hidesWrites) {
      Types.call(code.aload(buffer), ChunkBuffer.class, "hideWrites");
    }
    Types.call(code.aload(buffer), ChunkBuffer.class, "endIteration");
    if (counter == TypeKind.INT) {
      code.iinc(index, 1);
    }
    if (kind == BodyKind.WHILE || kind.hasTx) {
      Types.call(code.ifne(next).aload(buffer), ChunkBuffer.class, "stop");
    } else {
      code.goto_(next);
    }
    code.labelBinding(done).return_();
  }

  /** Replaces the items and an index by that item, as the chunk sees it. */
  private void loadItem(CodeBuilder code, int buffer) {
    if (itemSite != AccessSite.NONE) {
      code.dup().iconst_1().iadd().aload(buffer).loadConstant(itemSite);
      code.invokestatic(
          Types.of(Ranges.class),
          "read",
          MethodTypeDesc.of(CD_Object, CD_Object, CD_int, CD_int, BUFFER, CD_int));
      code.checkcast(CD_Object.arrayType()).iconst_0();
    }
    code.aaload();
  }

  /** Emits a loop over a log, which passes each entry to the routine of its site. */
  private void emitWalk(CodeBuilder code, boolean stores) {
    int log = code.parameterSlot(0);
    int buffer = code.parameterSlot(3);
    int at = code.allocateLocal(TypeKind.INT);
    int tag = code.allocateLocal(TypeKind.INT);
    Label done = code.newLabel();
    Label skip = code.newLabel();
    code.iload(code.parameterSlot(1)).istore(at);
    Label next = code.newBoundLabel();
    code.iload(at).iload(code.parameterSlot(2)).if_icmpge(done);
    code.aload(log).iload(at).laload().l2i().dup().istore(tag);
    code.loadConstant(AccessLog.MAX_SITES - 1).iand();
    Map<Integer, Routine> routines = stores ? sites.stores : sites.tests;
    for (SwitchCase each : emitSwitch(code, routines, skip)) {
      int site = each.caseValue();
      Routine routine = Objects.requireNonNull(routines.get(site));
      code.labelBinding(each.target());
      if (sites.all.get(site).fixed() == AccessSite.VARIES) {
        Types.call(code.aload(buffer).iload(tag), ChunkBuffer.class, "targetOf");
      } else {
        code.aconst_null();
      }
      Long stride = sites.strides.get(site);
      Integer shift = sites.shortEntries.get(site);
      if (stride != null) {
        emitSweep(code, routine, stride, log, at, buffer);
        code.goto_(next);
      } else if (shift != null) {
        pushWord(code, log, at, 0).loadConstant(shift.intValue()).lshr();
        routine.call(pushWord(code, log, at, 1).aload(buffer), body.home);
        (stores ? code : code.ifeq(done)).iinc(at, AccessLog.SHORT_ENTRY).goto_(next);
      } else {
        pushWord(code, log, at, 1);
        routine.call(pushWord(code, log, at, 2).aload(buffer), body.home);
        (stores ? code : code.ifeq(done)).goto_(skip);
      }
    }
    code.labelBinding(skip).iinc(at, AccessLog.ENTRY).goto_(next).labelBinding(done);
    if (stores) {
      code.return_();
    } else {
      code.iload(at).ireturn();
    }
  }

  private static CodeBuilder pushWord(CodeBuilder code, int log, int at, int word) {
    return code.aload(log).iload(at).loadConstant(word).iadd().laload();
  }

  /** Replays the entry of a sweep, whose object is on the stack, and moves past it. */
  private void emitSweep(
      CodeBuilder code, Routine store, long stride, int log, int at, int buffer) {
    int target = code.allocateLocal(TypeKind.REFERENCE);
    int first = code.allocateLocal(TypeKind.LONG);
    int trips = code.allocateLocal(TypeKind.INT);
    int trip = code.allocateLocal(TypeKind.INT);
    pushWord(code.astore(target), log, at, 1).lstore(first);
    pushWord(code, log, at, 2)
        .l2i()
        .istore(trips)
        .iinc(at, AccessLog.ENTRY)
        .iconst_0()
        .istore(trip);
    Label done = code.newLabel();
    Label next = code.newBoundLabel();
    code.iload(trip).iload(trips).if_icmpge(done);
    code.aload(target).lload(first).iload(trip).i2l().loadConstant(stride).lmul().ladd();
    store.call(code.aload(log).iload(at).iload(trip).iadd().laload().aload(buffer), body.home);
    code.iinc(trip, 1).goto_(next).labelBinding(done).iload(at).iload(trips).iadd().istore(at);
  }

  private void emitReduce(CodeBuilder code) {
    Label none = code.newLabel();
    for (SwitchCase each : emitSwitch(code.iload(code.parameterSlot(0)), sites.reductions, none)) {
      code.labelBinding(each.target()).lload(code.parameterSlot(1)).lload(code.parameterSlot(2));
      Objects.requireNonNull(sites.reductions.get(each.caseValue())).call(code, body.home);
      code.lreturn();
    }
    code.labelBinding(none).aconst_null().athrow();
  }

  /**
   * Emits a switch on a site's number, and returns its cases, whose labels are still to be bound.
   */
  private static List<SwitchCase> emitSwitch(
      CodeBuilder code, Map<Integer, Routine> routines, Label other) {
    List<SwitchCase> cases = new ArrayList<>();
    for (int site : routines.keySet()) {
      cases.add(SwitchCase.of(site, code.newLabel()));
    }
    code.lookupswitch(other, cases);
    return cases;
  }
}
