package dev.hunch.bench.transactions.stamp.yada;

/** Ruppert's algorithm need not end on a mesh with sharp corners, or for a large angle. */
final class EndlessRefinementException extends RuntimeException {
  private EndlessRefinementException(String symptom) {
    super(symptom);
  }

  static EndlessRefinementException outOfPrecision() {
    return new EndlessRefinementException("the triangles get too small for doubles");
  }

  static EndlessRefinementException outOfRoom() {
    return new EndlessRefinementException("the mesh keeps growing");
  }
}
