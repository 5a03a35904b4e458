// The list of one query's models.
//
// A variable is *free* if it is in no constraint, and each of its clauses is satisfied by an
// assumption or a unit clause. Changing it leads from a model to a model. So the ranks search only
// for models that differ on the other variables, and rank 0 multiplies each by the values of the
// free ones.
#pragma once

#include "driver/client.hpp"
#include "driver/series.hpp"

namespace posse {

struct ListRequest {
  std::span<const Lit> assumptions;
  /// The variables on which models must differ, ascending. Without it, all below `variables`.
  const std::optional<std::vector<Var>>& projection;
  Var variables = 0;
  uint64_t most = UINT64_MAX;
};

struct ListResult {
  uint64_t models = 0;
  /// At the End::OfList if there is no other model. Else it says why the list has ended.
  Verdict end = {};
};

/// Straight after a satisfiable query: gives `client` its models, that of the query first.
ListResult list_models(Series& series, const ListRequest& request, Client& client);

}  // namespace posse
