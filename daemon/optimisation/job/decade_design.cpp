#include "daemon/optimisation/job/decade_design.h"

#include <algorithm>

#include "daemon/optimisation/designer.h"
#include "daemon/optimisation/job/job_choices.h"

namespace borda {
namespace {

class DecadeDesigner {
 public:
  DecadeDesigner(const JobRequest& job, const std::vector<DecadePiece>& pieces)
      : job_(job), pieces_(pieces) {
    for (const DecadePiece& piece : pieces) {
      const WeightIndex index = scheme_.lab.weights.size();
      scheme_.lab.weights.push_back(
          {.id = name_of(piece.load, job.lab), .nominal = nominal_of(piece.load, job.lab.weights)});
      scheme_.roles[index] = piece.is_known ? Role::reference : Role::unknown;
    }
    scheme_.corrections = Correcting::none;
    scheme_.usual_comparison.cycles = 3;
    choose_comparator();
    request_.checked = true;
    request_.effort = Effort::quick;

    // Weights go to another comparator only for a piece that their own cannot take.
    request_.allows = [this](const Comparison& one) {
      const ComparatorSpec* comparator = comparison_for(one).comparator;
      return comparator != nullptr && (comparator == own_ || one.a.weights.size() == 1);
    };
  }

  std::optional<std::vector<JobComparison>> design() {
    // The designs of NIST's catalogue for a decade have three spare rows or more.
    const auto sought =
        static_cast<int>(std::ranges::count(pieces_, false, &DecadePiece::is_known));
    std::optional<RatedDesign> best;
    // Four pieces make a ten of 5, 2, 2 and 1. Other sets need more, and so have far more choices.
    for (int pieces = 4; !best && pieces <= 6; ++pieces) {
      request_.most_weights = pieces;
      for (int count = sought + std::min(sought, 3); !best && count <= 2 * sought; ++count) {
        request_.comparisons = count;
        best = search();
      }
    }
    if (!best) return std::nullopt;
    // A loading is a visit of the operator. More cycles make up for twice the variance unattended.
    const double most_criterion = 2 * best->criterion;
    while (best->loadings > 1) {
      request_.most_loadings = *best->loadings - 1;
      const std::optional<RatedDesign> fewer = search();
      if (!fewer || fewer->criterion > most_criterion) break;
      best = fewer;
    }
    std::vector<JobComparison> comparisons;
    for (const Comparison& one : best->comparisons) comparisons.push_back(comparison_for(one));
    std::ranges::stable_sort(comparisons, {}, [this](const JobComparison& one) {
      return std::pair(one.comparator == own_, one.comparator->name);
    });
    return comparisons;
  }

 private:
  /// The best for the lightest piece weighs all that it can, so that few weights must be moved.
  void choose_comparator() {
    std::vector<DecadePiece> rising = pieces_;
    std::ranges::stable_sort(rising, {}, [this](const DecadePiece& one) {
      return nominal_of(one.load, job_.lab.weights);
    });
    for (auto piece = rising.begin(); own_ == nullptr && piece != rising.end(); ++piece)
      own_ = best_comparator(job_, piece->load, piece->load);
    if (own_ == nullptr) return;
    // For the search it stands in for the others too, and so takes any load.
    scheme_.comparator = {
        .name = own_->name, .weighing_range = own_->weighing_range, .model = own_->model};
    if (!own_->model.processes.empty()) scheme_.comparator->model.processes.back().up_to.reset();
    if (own_->exchanger) scheme_.exchanger = job_.lab.exchangers[*own_->exchanger];
  }

  [[nodiscard]] JobComparison comparison_for(const Comparison& of_pieces) const {
    const auto weights_of = [this](const Load& side) {
      Load load;
      for (const WeightIndex piece : side.weights)
        std::ranges::copy(pieces_[piece].load.weights, std::back_inserter(load.weights));
      return load;
    };
    JobComparison one{"", own_, weights_of(of_pieces.a), weights_of(of_pieces.b)};
    if (own_ == nullptr || !can_compare(*own_, one.a, one.b, job_.lab))
      one.comparator = best_comparator(job_, one.a, one.b);
    return one;
  }

  [[nodiscard]] std::optional<RatedDesign> search() const {
    try {
      return choose_design(scheme_, request_).best;
    } catch (const NoDesign&) {
      return std::nullopt;
    }
  }

  const JobRequest& job_;
  const std::vector<DecadePiece>& pieces_;
  const ComparatorSpec* own_ = nullptr;
  Scheme scheme_;  ///< Whose weights are the pieces.
  DesignRequest request_;
};

}  // namespace

std::optional<std::vector<JobComparison>> design_decade(const JobRequest& request,
                                                        const std::vector<DecadePiece>& pieces) {
  return DecadeDesigner(request, pieces).design();
}

}  // namespace borda
