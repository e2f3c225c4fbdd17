/** An unstructured mesh in 2D or 3D, with mixed cells and named boundaries, shared out among the
 *  ranks. A kind of item is "nodes", "edges", "faces" or "cells"; in 2D a face is a line.
 *
 *  There are two orders. In the local order a rank has its owned_KIND items and then its ghosts,
 *  local_KIND in all. In the host's order it has the host_KIND items that it gave, or an even share
 *  of a file. Each capacity counts the items that the outputs have room for, and any output may be
 *  NULL. All is collective unless marked local, and all ranks give the same words and widths.
 *
 *  Keys: mapper, ownership, layers, zone; read-only dimension, markers, KIND (of all ranks),
 *  owned_KIND, local_KIND and host_KIND.
 *  Measures: volume, imbalance.
 *  Files: weft_write (.vtkhdf). It has no checkpoint: a restart reads or sets it again. */
#ifndef WEFT_MESH_H
#define WEFT_MESH_H

#include <stdint.h>

#include "context.h"
#include "halo.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct weft_mesh_s* weft_mesh;

/** Makes an empty mesh. */
int weft_mesh_create(weft_context context, weft_mesh* mesh);

/** Replaces the mesh with that of an SU2 (.su2) or Gmsh (.msh) file, and distributes it. Nodes that
 *  are no cell's corner are dropped. The ids are Gmsh's tags, or SU2's places from index_base. */
int weft_mesh_read(weft_mesh mesh, const char* path);

/** Replaces the nodes. Each rank gives any share. Several may give the same node, at one place.
 *  @param[in] dimension  2 or 3. In 2D, z is not read.
 *  @param[in] ids        Any integers; or NULL on all ranks, to count through them from
 *                        index_base. */
int weft_mesh_set_nodes(weft_mesh mesh, int64_t dimension, int64_t n, const int64_t* ids,
                        const double* x, const double* y, const double* z, int64_t inc);

/** Replaces the cells, and removes the markers. Each rank gives any share, each cell once.
 *  @param[in] ids      As for the nodes.
 *  @param[in] sizes    Each cell's number of corners: 3 or 4 in 2D, and 4 (tetrahedron), 5
 *                      (pyramid), 6 (prism) or 8 (hexahedron) in 3D.
 *  @param[in] corners  The nodes' ids for each cell in turn, in VTK's order or its mirror. */
int weft_mesh_set_cells(weft_mesh mesh, int64_t n, const int64_t* ids, const int64_t* sizes,
                        const int64_t* corners);

/** Adds a marker to the cells, or replaces the one of this name. Each rank gives any share of its
 *  faces, with their corners in any order. A face may be interior, and may be in several markers.
 *  In the host's order, faces follow each other as these calls do. */
int weft_mesh_set_marker(weft_mesh mesh, const char* marker, int64_t n, const int64_t* sizes,
                         const int64_t* corners);

/** Checks the mesh and shares out its nodes or its cells, as the key ownership says. Call it again
 *  to rebalance, or after a change of ownership or layers. The local order then changes, and the
 *  host's order, all ids and the fields stay.
 *  @param[in] n        host_nodes or host_cells; or 0 without weights and part.
 *  @param[in] weights  In the host's order, not negative; or NULL on all ranks.
 *  @param[in] part     Ranks to use in place of the mapper's, likewise. */
int weft_mesh_distribute(weft_mesh mesh, int64_t n, const double* weights, const int64_t* part);

/** Gives the ids of the local items, and the ranks that own them. The ids of edges and of faces
 *  count from index_base. */
int weft_mesh_get_ids(weft_mesh mesh, const char* kind, int64_t capacity, int64_t* ids,
                      int64_t* owners);

/** Gives the ids of the nodes, faces or cells in the host's order. */
int weft_mesh_get_host_ids(weft_mesh mesh, const char* kind, int64_t capacity, int64_t* ids);

/** Gives, for each local item of one kind, the local indices of those of another that it touches.
 *  An edge runs from its node of lower id. A cell's nodes are in VTK's order. A face has one cell
 *  on the boundary and else two, and its nodes run anticlockwise seen from outside the first.
 *  Nodes meet nodes through edges. Cell k of a cell lies beyond its face k. A cell that does not
 *  exist, or is beyond this rank's ghosts, is index_base - 1.
 *  @param[out] sizes          How many links each item has.
 *  @param[in]  width          0 to put the lists end to end; else each has this many places, and is
 *                             padded with index_base - 1.
 *  @param[in]  link_capacity  The numbers that links has room for. */
int weft_mesh_get_links(weft_mesh mesh, const char* from, const char* to, int64_t capacity,
                        int64_t* sizes, int64_t width, int64_t link_capacity, int64_t* links);

/** Gives the positions of the local nodes, or the centroids of other items. In 2D, z is 0. Like all
 *  geometry, they are right for ghosts too. */
int weft_mesh_get_positions(weft_mesh mesh, const char* kind, int64_t capacity, double* x,
                            double* y, double* z, int64_t inc);

/** Gives the volumes of the cells or of the nodes' median dual cells, the lengths of the faces'
 *  normals, or the lengths of the edges. */
int weft_mesh_get_volumes(weft_mesh mesh, const char* kind, int64_t capacity, double* volumes);

/** Gives normals that are as long as their areas: of "faces", out of their first cells, or of the
 *  dual faces of "edges", from their first nodes to their second. */
int weft_mesh_get_normals(weft_mesh mesh, const char* kind, int64_t capacity, double* x, double* y,
                          double* z, int64_t inc);

/** Gives the name of one of the markers, which count from index_base. Local.
 *  @param[in] capacity  The bytes of name, with the NUL. */
int weft_mesh_get_marker_name(weft_mesh mesh, int64_t index, int64_t capacity, char* name);

/** Gives 1 for each of the local "faces" or "nodes" that is on a marker, and 0 for the others. The
 *  marker "" is the whole boundary. */
int weft_mesh_get_marker(weft_mesh mesh, const char* marker, const char* kind, int64_t capacity,
                         int64_t* flags);

/** Gives each local node its dual cell's share of the normals of a marker's faces. With the edges'
 *  normals, those of the marker "" close every dual cell. */
int weft_mesh_get_marker_normals(weft_mesh mesh, const char* marker, int64_t capacity, double* x,
                                 double* y, double* z, int64_t inc);

/** Makes a halo for the local items of a kind, which the host destroys. It serves until the mesh is
 *  changed or distributed again. */
int weft_mesh_halo(weft_mesh mesh, const char* kind, weft_halo* halo);

/** Moves rows of width values from the host's order to the local one, ghosts included. Of an item
 *  that was given twice the first row counts, and a face without a marker keeps its row. */
int weft_mesh_to_local(weft_mesh mesh, const char* kind, int64_t width, const double* host_values,
                       double* local_values);
int weft_mesh_to_local_int(weft_mesh mesh, const char* kind, int64_t width,
                           const int64_t* host_values, int64_t* local_values);

/** Moves the owners' rows back. The row of a node that no cell has stays as it is. */
int weft_mesh_to_host(weft_mesh mesh, const char* kind, int64_t width, const double* local_values,
                      double* host_values);
int weft_mesh_to_host_int(weft_mesh mesh, const char* kind, int64_t width,
                          const int64_t* local_values, int64_t* host_values);

/** Keeps a copy of a field of the "nodes" or "cells" for weft_write, in place of any of this name.
 *  @param[in] width   0 removes the field.
 *  @param[in] values  A row for each owned item, in the local order. */
int weft_mesh_set_field(weft_mesh mesh, const char* kind, const char* name, int64_t width,
                        const double* values);

#ifdef __cplusplus
}
#endif

#endif
