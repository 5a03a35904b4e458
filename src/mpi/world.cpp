#include "mpi/world.hpp"

#include <boost/mpi/environment.hpp>
#include <cstdlib>

#include "base/error.hpp"
#include "base/host.hpp"
#include "base/text.hpp"
#include "mpi/broadcast.hpp"
#include "mpi/mpi_transport.hpp"

namespace posse {
namespace {

size_t chunk_bytes() {
  constexpr int kUsual = 1 << 26;
  const int wanted = parse_number<int>(environment_variable("POSSE_CHUNK_BYTES")).value_or(0);
  return static_cast<size_t>(wanted > 0 ? wanted : kUsual);
}

class LoneWorld final : public World {
 public:
  Transport& transport() override { return transport_; }
  std::optional<Job> share(std::optional<Job> job) override { return job; }
  void dismiss() override {}

 private:
  LoneTransport transport_;
};

class MpiWorld final : public World {
 public:
  Transport& transport() override { return transport_; }
  std::optional<Job> share(std::optional<Job> job) override {
    shared_ = true;
    return broadcast_job(communicator_, std::move(job), chunk_bytes());
  }
  void dismiss() override {
    if (!shared_) share(std::nullopt);
  }

 private:
  boost::mpi::environment environment_;
  boost::mpi::communicator communicator_;
  MpiTransport transport_{communicator_};
  bool shared_ = false;
};

/// Open MPI spends a fifth of a second probing for networks, which one host does not need.
void skip_network_probes_on_one_host() {
  const std::string size = environment_variable("OMPI_COMM_WORLD_SIZE");
  if (size.empty() || size != environment_variable("OMPI_COMM_WORLD_LOCAL_SIZE")) return;
  for (const char* choice : {"OMPI_MCA_pml", "OMPI_MCA_btl", "OMPI_MCA_mtl"}) {
    if (!environment_variable(choice).empty()) return;
  }
  setenv("OMPI_MCA_pml", "ob1", 0);
  setenv("OMPI_MCA_btl", "self,vader", 0);
}

}  // namespace

bool started_by_launcher() {
  return !environment_variable("OMPI_COMM_WORLD_SIZE").empty() ||
         !environment_variable("PMIX_RANK").empty() || !environment_variable("PMI_RANK").empty();
}

void check_launch(uint32_t ranks) {
  // mpirun starts its own daemons as a step, and its ranks inherit that step's variables.
  if (ranks > 1 || !environment_variable("OMPI_COMM_WORLD_SIZE").empty()) return;
  const std::string tasks = environment_variable("SLURM_STEP_NUM_TASKS");
  if (parse_number<int>(tasks).value_or(1) <= 1) return;
  if (environment_variable("SLURM_PROCID") != "0") throw UserError("");
  throw UserError("Slurm started " + tasks +
                  " tasks, but MPI sees a world of one, so each would search alone; use 'srun "
                  "--mpi=pmix' or mpirun");
}

std::unique_ptr<World> join_world() {
  if (!started_by_launcher()) return std::make_unique<LoneWorld>();
  skip_network_probes_on_one_host();
  return std::make_unique<MpiWorld>();
}

}  // namespace posse
