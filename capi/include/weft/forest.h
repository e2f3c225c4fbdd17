/** An adaptive grid in 2D or 3D: a brick of root blocks, each of which splits into 4 or 8 blocks of
 *  the next level, and so on. Blocks that touch, if only at a corner, differ by at most one level.
 *
 *  The data lives in the host's array, which in Fortran's order is u(nx, ny, nz, fields, capacity).
 *  nx is cells_x + 2 ghosts, and likewise ny and nz, but in 2D nz is 1. Its first local_blocks
 *  blocks are this rank's. A capacity below that gives WEFT_TOO_SMALL.
 *
 *  Keys: length_x, origin_x, boundary_x, upper_boundary_x, odd_fields_x (likewise _y, _z),
 *  field_names, max_level, time; read-only blocks, local_blocks, needed_blocks, finest_level,
 *  dimension, roots_x, cells_x (_y, _z), ghosts, fields.
 *  Measures: imbalance.
 *  Files: weft_write draws the blocks alone. The calls below write and read them with u. */
#ifndef WEFT_FOREST_H
#define WEFT_FOREST_H

#include <stdint.h>

#include "context.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct weft_forest_s* weft_forest;

/** Makes a periodic forest of the roots alone, on the unit square or cube. Collective.
 *  @param[in] dimension  2 or 3, and the length of roots and of cells.
 *  @param[in] roots      The blocks of level 0 along each axis, from 1 to 65536.
 *  @param[in] cells      The cells of a block along each axis: even, from 4 to 256.
 *  @param[in] ghosts     The layers of ghost cells around a block: from 1 to half its cells.
 *  @param[in] fields     The values in a cell, from 1 to 1000. */
int weft_forest_create(weft_context context, int64_t dimension, const int64_t* roots,
                       const int64_t* cells, int64_t ghosts, int64_t fields, weft_forest* forest);

/** Lists this rank's blocks, in the order of u. Each output may be NULL. Local.
 *  @param[out] levels   One per block, from 0.
 *  @param[out] corners  dimension per block: the lower corner of its first cell that is no ghost.
 *  @param[out] widths   dimension per block: those of its cells.
 *  @param[out] outer    2 dimension per block, for lower x, upper x, lower y and so on: 1 if that
 *                       side lies on an end of the domain that is not periodic, and else 0. */
int weft_forest_blocks(weft_forest forest, int64_t capacity, int64_t* levels, double* corners,
                       double* widths, int64_t* outer);

/** Fills the ghosts of faces, edges and corners: by copies on one level, by means from finer
 *  blocks, by limited slopes from coarser ones, and by the boundary keys beyond the domain. Ghosts
 *  beyond a "host" boundary are neither read nor written. Collective. */
int weft_forest_fill_ghosts(weft_forest forest, int64_t capacity, double* u);

/** Replaces the flux through each face that borders finer blocks by the mean of theirs, so that an
 *  update with one time step for all levels conserves the totals. Collective.
 *  @param[in,out] fx  Fluxes per area, without ghosts: fx(cells_x + 1, cells_y, cells_z, fields,
 *                     capacity). fy and fz have one more along their own axes. 2D ignores fz. */
int weft_forest_match_fluxes(weft_forest forest, int64_t capacity, double* fx, double* fy,
                             double* fz);

/** Refines and coarsens by one level, deals the blocks out anew, and moves u with them, keeping the
 *  totals. Afterwards list the blocks and fill the ghosts again. If the new blocks do not fit, the
 *  call gives WEFT_TOO_SMALL, changes nothing, and needed_blocks says how much room each rank
 *  needs. Collective.
 *  @param[in] flags    One per block, or NULL for all 0. 1 refines it, and any neighbours that the
 *                      2:1 rule needs; at max_level it is refused. -1 coarsens it, if its siblings
 *                      all ask too and the rule allows.
 *  @param[in] weights  The cost of each block, not negative, or NULL on all ranks for equal costs.
 *                      A child costs as much as its parent, and a parent its children's mean. */
int weft_forest_adapt(weft_forest forest, int64_t capacity, double* u, const int64_t* flags,
                      const double* weights);

/** Reduces numbers over the blocks of all ranks, as for a time step or a total. Collective.
 *  @param[in]  operation  "sum", "min" or "max".
 *  @param[in]  values     values(width, local_blocks), all finite.
 *  @param[out] results    width numbers, the same on all ranks. May be NULL. */
int weft_forest_reduce(weft_forest forest, const char* operation, int64_t width,
                       const double* values, double* results);

/** As weft_write, but of all cells with their fields. Collective. */
int weft_forest_write(weft_forest forest, const char* path, int64_t capacity, const double* u);

/** As weft_save, with the cells of u that are not ghosts. They must be finite. Collective. */
int weft_forest_save(weft_forest forest, const char* path, int64_t capacity, const double* u);

/** As weft_load, for a forest that was made with the same arguments as the saved one. It fills no
 *  ghosts, and treats a lack of room as weft_forest_adapt does. Collective. */
int weft_forest_load(weft_forest forest, const char* path, int64_t capacity, double* u);

#ifdef __cplusplus
}
#endif

#endif
