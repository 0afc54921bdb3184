package dev.hunch.rewritten;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

/** The kinds of memory in a {@link Mesh} that threads can own ranges of. */
enum Memory {
  ELEMENTS {
    @Override
    void add(Mesh m, int cell, double value) {
      m.cells[cell] += value;
    }

    @Override
    double get(Mesh m, int cell) {
      return m.cells[cell];
    }
  },
  SEGMENT {
    @Override
    void add(Mesh m, int cell, double value) {
      m.segment.setAtIndex(JAVA_DOUBLE, cell, m.segment.getAtIndex(JAVA_DOUBLE, cell) + value);
    }

    @Override
    double get(Mesh m, int cell) {
      return m.segment.getAtIndex(JAVA_DOUBLE, cell);
    }
  },
  ROWS {
    @Override
    void add(Mesh m, int cell, double value) {
      m.rows[cell][1] += value;
    }

    @Override
    double get(Mesh m, int cell) {
      return m.rows[cell][1];
    }
  },
  FIELDS {
    @Override
    void add(Mesh m, int cell, double value) {
      m.nodes[cell].value += value;
    }

    @Override
    double get(Mesh m, int cell) {
      return m.nodes[cell].value;
    }
  };

  abstract void add(Mesh m, int cell, double value);

  abstract double get(Mesh m, int cell);

  /** Adds to an iteration's own cell and to its peer's. Their order shows in the bits. */
  final void scatter(Mesh m, int i) {
    add(m, i, m.x[i]);
    add(m, m.peer[i], -0.3 * m.x[i]);
  }
}
