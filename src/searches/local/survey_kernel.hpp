// The inner loop of survey propagation (Braunstein, Mézard and Zecchina).
//
// The survey of an edge is the probability, over clusters of models, that its clause warns its
// literal: "all my other literals are false, so you must be true". An edge stores the complement,
// its silence, and a literal stores the product of the silences of its edges. With A that product
// for a literal, less the edge at hand, and B the product for its negation, the rest of the formula
// forces the literal to be false with probability A(1 - B) / (A + B - AB). A survey is the product
// of these over the other literals of the clause.
//
// A literal that decimation has made true carries a minus sign on its product. It still receives
// surveys, which tell how well its value is supported.
#pragma once

#include "searches/local/survey_graph.hpp"

namespace posse {

/// No warning is quite certain, so that a silence can be divided out of a product.
constexpr float kLeastSilence = 0x1p-20F;
/// A literal with this product takes no further warnings. If it is in much of one batch, its
/// product may still underflow and come back as anything, so every reader of a product bounds it.
constexpr float kLeastSilenceProduct = 0x1p-60F;

/// Updates the `silences` of a run, batch by batch, and with them the `products`, which are indexed
/// by literal. `literals` and `silences` begin at the graph's first edge. Returns the sum of the
/// changes.
using SurveyKernel = float (*)(const SurveyGraph::Run& run, const Lit* literals, float* silences,
                               float* products);

/// The kernels round alike, so a search does not depend on which one it uses.
SurveyKernel portable_survey_kernel();
SurveyKernel fastest_survey_kernel();

}  // namespace posse
