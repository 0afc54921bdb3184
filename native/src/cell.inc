/*
 * Checks and updates one cell of a log, as dev.hunch.internal.memory.Op does. It is a part of
 * transaction.c, since a call would add stack lines to the transaction.
 */
#include <math.h>
#include <stdbool.h>
#include <string.h>

#ifdef __FAST_MATH__
#error "Reductions must give Java's bits, which -ffast-math does not"
#endif

enum { WIDTH_BITS = 3, TYPE_BITS = 7 };

static uint64_t load(const struct hunch_rtm_cell *cell) {
  uint64_t bits = 0;
  switch (cell->op & WIDTH_BITS) {
    case HUNCH_RTM_LONG: memcpy(&bits, cell->address, 8); break;
    case HUNCH_RTM_INT: memcpy(&bits, cell->address, 4); break;
    case HUNCH_RTM_SHORT: memcpy(&bits, cell->address, 2); break;
    default: memcpy(&bits, cell->address, 1);
  }
  return bits;
}

static void store(const struct hunch_rtm_cell *cell, uint64_t bits) {
  switch (cell->op & WIDTH_BITS) {
    case HUNCH_RTM_LONG: memcpy(cell->address, &bits, 8); break;
    case HUNCH_RTM_INT: memcpy(cell->address, &bits, 4); break;
    case HUNCH_RTM_SHORT: memcpy(cell->address, &bits, 2); break;
    default: memcpy(cell->address, &bits, 1);
  }
}

static bool is_unchanged(const struct hunch_rtm_cell *cell) {
  unsigned ignored_bits = 64 - (8u << (cell->op & WIDTH_BITS));
  return (load(cell) ^ cell->value) << ignored_bits == 0;
}

union word {
  uint64_t bits;
  double as_double;
  float as_float;
};

/* Unlike fmin and fmax, Java's keep a NaN and put -0.0 below 0.0. */
static double reduce_real(uint64_t kind, double old, double operand) {
  if (kind == HUNCH_RTM_MULTIPLY) {
    return old * operand;
  }
  if (kind != HUNCH_RTM_MIN && kind != HUNCH_RTM_MAX) {
    return old + operand;
  }
  if (isnan(old) || isnan(operand)) {
    return isnan(old) ? old : operand;
  }
  bool old_is_lower = old < operand || (old == operand && signbit(old));
  return old_is_lower == (kind == HUNCH_RTM_MIN) ? old : operand;
}

/* Sums and products are unsigned, so that they wrap as Java's do. */
static uint64_t reduce_integer(uint64_t kind, int64_t old, int64_t operand) {
  switch (kind) {
    case HUNCH_RTM_ADD: return (uint64_t)old + (uint64_t)operand;
    case HUNCH_RTM_MULTIPLY: return (uint64_t)old * (uint64_t)operand;
    case HUNCH_RTM_MIN: return (uint64_t)(old < operand ? old : operand);
    default: return (uint64_t)(old > operand ? old : operand);
  }
}

static uint64_t reduce(uint64_t kind, uint64_t type, union word old, union word operand) {
  union word result = {0};
  switch (type) {
    case HUNCH_RTM_DOUBLE:
      result.as_double = reduce_real(kind, old.as_double, operand.as_double);
      return result.bits;
    case HUNCH_RTM_FLOAT:
      /* A double holds over twice a float's digits, so rounding its result gives the float one. */
      result.as_float = (float)reduce_real(
          kind, old.as_float, kind == HUNCH_RTM_ADD_DOUBLE ? operand.as_double : operand.as_float);
      return result.bits;
    case HUNCH_RTM_INT: return reduce_integer(kind, (int32_t)old.bits, (int32_t)operand.bits);
    default: return reduce_integer(kind, (int64_t)old.bits, (int64_t)operand.bits);
  }
}

/* Returns false, having done nothing, for a kind that it does not know. */
static bool apply(const struct hunch_rtm_cell *cell) {
  uint64_t type = cell->op & TYPE_BITS;
  uint64_t kind = cell->op - type;
  if (kind > HUNCH_RTM_ADD_DOUBLE) {
    return false;
  }
  store(cell, kind == HUNCH_RTM_SET
                  ? cell->value
                  : reduce(kind, type, (union word){load(cell)}, (union word){cell->value}));
  return true;
}
