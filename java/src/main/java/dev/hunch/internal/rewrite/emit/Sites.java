package dev.hunch.internal.rewrite.emit;

import static java.lang.constant.ConstantDescs.CD_Object;
import static java.lang.constant.ConstantDescs.CD_boolean;
import static java.lang.constant.ConstantDescs.CD_long;
import static java.lang.constant.ConstantDescs.CD_void;

import dev.hunch.internal.buffer.chunk.AccessSite;
import dev.hunch.internal.buffer.chunk.ChunkBuffer;
import dev.hunch.internal.buffer.chunk.LogFormat;
import dev.hunch.internal.buffer.chunk.PartialResults;
import dev.hunch.internal.buffer.chunk.Storage;
import dev.hunch.internal.rewrite.analyse.Step.Touch;
import dev.hunch.internal.rewrite.plan.CellAccess;
import dev.hunch.internal.rewrite.plan.Group;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.TypeKind;
import java.lang.constant.MethodTypeDesc;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Numbers the buffered accesses and the barriers of one copy, and keeps the routines of each. */
final class Sites {
  // A routine for a log entry takes its object, its index or address, its bits, and the buffer.
  static final MethodTypeDesc STORE =
      MethodTypeDesc.of(CD_void, CD_Object, CD_long, CD_long, Types.BUFFER);
  static final MethodTypeDesc HOLDS = STORE.changeReturnType(CD_boolean);
  static final int TARGET_SLOT = 0;
  static final int WHERE_SLOT = 1;
  static final int BITS_SLOT = 3;
  static final int BUFFER_SLOT = 5;

  /** The type of a reduction's routine, which takes the bits of a cell and of an operand. */
  static final MethodTypeDesc REDUCE = MethodTypeDesc.of(CD_long, CD_long, CD_long);

  final List<AccessSite> all = new ArrayList<>();
  final List<String> barriers = new ArrayList<>();

  // By site: the routines that replay a write, validate a read, and apply a reduction.
  final Map<Integer, Routine> stores = new TreeMap<>();
  final Map<Integer, Routine> tests = new TreeMap<>();
  final Map<Integer, Routine> reductions = new TreeMap<>();

  // By site, for the other forms of entry: the shift of a short one, and the stride of a sweep.
  final Map<Integer, Integer> shortEntries = new HashMap<>();
  final Map<Integer, Long> strides = new HashMap<>();

  /** The groups in the field cache, in the order of their cells. */
  final List<Group> cached = new ArrayList<>();

  /** For each cached group that the copy writes, the site that logs its last value. */
  final Map<Group, Integer> flushes = new LinkedHashMap<>();

  final List<PartialResults.Site> partials = new ArrayList<>();

  /** One more than the highest number of a group that advances. */
  int pendingRanges;

  int add(CellAccess cell, Group group, boolean reduces) {
    Touch touch = cell.stores() ? cell.step().writes : cell.step().reads;
    return add(
        touch, group, cell.isInSegment() ? cell.width() : 0, cell.kind(), reduces, cell.field());
  }

  int add(Touch touch, Group group, int width) {
    return add(touch, group, width, TypeKind.VOID, false, null);
  }

  private int add(
      Touch touch, Group group, int width, TypeKind kind, boolean reduces, @Nullable Field field) {
    pendingRanges = Math.max(pendingRanges, group.advances ? group.number + 1 : 0);
    Object variable = touch.shared.isEmpty() ? "a new object" : touch.shared.getFirst().target();
    String description = variable + " at " + touch.step.where();
    all.add(
        new AccessSite(
            group.storage, group.number, group.fixed, width, kind, reduces, field, description));
    return all.size() - 1;
  }

  /** As {@link dev.hunch.internal.buffer.chunk.Copy#workArrays}. */
  int[] workArrays() {
    BitSet numbers = new BitSet();
    for (AccessSite site : all) {
      if (site.storage() == Storage.PRIVATE) {
        numbers.set(site.fixed());
      }
    }
    int[] listed = new int[numbers.cardinality()];
    for (int i = 0; i < listed.length; i++) {
      listed[i] = numbers.nextSetBit(i == 0 ? 0 : listed[i - 1] + 1);
    }
    return listed;
  }

  LogFormat format() {
    int[] shifts = new int[all.size()];
    long[] steps = new long[all.size()];
    for (int site = 0; site < shifts.length; site++) {
      shifts[site] = shortEntries.getOrDefault(site, 0);
      steps[site] = strides.getOrDefault(site, LogFormat.NO_SWEEP);
    }
    return new LogFormat(shifts, steps);
  }

  boolean hasFilter() {
    boolean any = false;
    for (AccessSite site : all) {
      any |= site.storage() == Storage.FILTERED;
    }
    return any;
  }

  /** Emits a barrier, after which no code is reached. */
  void barrier(CodeBuilder code, String description, int buffer) {
    if (!barriers.contains(description)) {
      barriers.add(description);
    }
    code.aload(buffer).loadConstant(barriers.indexOf(description));
    Types.call(code, ChunkBuffer.class, "barrier");
    code.athrow();
  }

  /** Emits a throw for code that breaks the variant's assumption. No code after it is reached. */
  static void abandon(CodeBuilder code, int buffer) {
    Types.call(code.aload(buffer), ChunkBuffer.class, "abandon");
    code.athrow();
  }

  /** Pushes the low half of a tag, for an access of the object in a local. */
  static void pushTag(CodeBuilder code, int site, Group group, int target, int buffer) {
    if (group.fixed == AccessSite.VARIES) {
      code.aload(buffer).loadConstant(site).aload(target);
      Types.call(code, ChunkBuffer.class, "tagOf");
    } else {
      code.loadConstant(site);
    }
  }

  /** Pushes the object of the log entry that the routine was called with. */
  static void pushTarget(CodeBuilder code, Group group) {
    if (group.fixed == AccessSite.VARIES) {
      code.aload(TARGET_SLOT);
    } else {
      pushFixed(code, group, BUFFER_SLOT);
    }
  }

  static void pushFixed(CodeBuilder code, Group group, int buffer) {
    code.aload(buffer).getfield(Types.BUFFER, "fixed", CD_Object.arrayType());
    code.loadConstant(group.fixed).aaload();
  }
}
