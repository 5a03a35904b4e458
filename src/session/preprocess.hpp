// The CDCL core as a preprocessor for another engine.
//
// It runs on that engine's own fiber and time, so nothing else waits for it. Variables keep their
// numbers and the simplified clauses follow from the input, so the engine takes part in the
// exchange like any other. Only its assignments need repair on the way out.
//
// The simplified formula may have models that the input lacks, so an import can remove models. An
// engine that prunes by anything but consequence must allow for that: see `Context::is_relaxed`.
#pragma once

#include "engine/engine.hpp"

namespace posse {

/// The engine that `make` builds, on the simplified formula.
std::unique_ptr<Engine> make_preprocessed(Context& context, const EngineFactory& make);

}  // namespace posse
