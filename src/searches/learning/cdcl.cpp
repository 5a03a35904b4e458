// The engine `cdcl`: the CDCL solver on the whole formula, or on subtrees from the shared pool.
#include "searches/learning/cube_and_conquer.hpp"
#include "searches/learning/kinds.hpp"
#include "session/cdcl_search.hpp"

namespace posse {
namespace {

bool is_one_search(const Options& options) { return !options.flag("cubes"); }

Footprint footprint_of_cdcl(const Options& options) {
  // With cubes, the tables of the look-ahead come on top.
  return options.flag("cubes")
             ? Footprint{.per_literal = 55, .per_clause = 190, .per_variable = 400}
             : kCdclFootprint;
}

}  // namespace

EngineKind cdcl_kind() {
  return {"cdcl",
          "conflict-driven clause learning with inprocessing",
          Family::Learning,
          cdcl_options() + cube_options(),
          [](Context& context) {
            return context.options.flag("cubes") ? make_cube_and_conquer(context)
                                                 : make_cdcl(context, {});
          },
          {.complete = always,
           .forgets = is_one_search,
           .saves = is_one_search,
           .prefers_original = true,  // it simplifies as it goes
           .diversify = scatter_later_engines,
           .footprint = footprint_of_cdcl,
           .extension_limits = {{"factor", "factor", false}}}};
}

}  // namespace posse
