package dev.hunch.bench.loops.geometry;

import dev.hunch.bench.input.Points;

/** The finished Delaunay triangulation of a point set, as input for other programs. */
public final class Triangulation {
  private final Points.Builder vertices;
  private final Ints corners = new Ints();

  public Triangulation(Points points) {
    var sites = new Sites(points);
    var mesh = new Mesh(sites);
    mesh.triangulate();
    vertices = new Points.Builder(points.count());
    int[] rings = mesh.canonicalForm();
    for (int site = 1, at = rings[0] + 1; site < sites.end(); site++, at += rings[at] + 1) {
      vertices.add(sites.x(site), sites.y(site));
      for (int i = 0, degree = rings[at]; i < degree; i++) {
        addIfLowest(site, rings[at + 1 + i], rings[at + 1 + (i + 1) % degree]);
      }
    }
  }

  /** The distinct points, not quite in their first order. */
  public Points vertices() {
    return vertices.build("triangulated");
  }

  /** Three indices into {@link #vertices} for each triangle, anticlockwise. */
  public int[] corners() {
    return corners.toArray();
  }

  /** Takes each triangle once, and none at infinity, which is lower than every site. */
  private void addIfLowest(int site, int second, int third) {
    if (site < second && site < third) {
      corners.push(site - 1);
      corners.push(second - 1);
      corners.push(third - 1);
    }
  }
}
