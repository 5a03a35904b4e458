#pragma once

namespace posse {

/// What a run found out about a formula.
enum class Status { Unknown, Satisfiable, Unsatisfiable };

}  // namespace posse
