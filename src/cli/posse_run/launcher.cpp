#include "cli/posse_run/launcher.hpp"

#include <fnmatch.h>

#include <algorithm>
#include <cassert>
#include <cstdio>
#include <filesystem>
#include <iterator>
#include <sstream>

#include "base/host.hpp"
#include "base/text.hpp"
#include "posse/error.hpp"

namespace posse {
namespace {

bool any_is_set(std::initializer_list<const char*> variables) {
  return std::ranges::any_of(variables,
                             [](const char* name) { return !environment_variable(name).empty(); });
}

/// Empty if there is no such program.
std::filesystem::path find_on_path(const std::string& program) {
  const std::string folders = program.find('/') == program.npos ? environment_variable("PATH") : "";
  for (const std::filesystem::path folder : split(folders, ':')) {
    if (access((folder / program).c_str(), X_OK) == 0) return folder / program;
  }
  return {};
}

/// The words that a shell command prints, between spaces and commas. None if it fails.
std::vector<std::string> words_from(const std::string& command) {
  FILE* const pipe = popen(("exec </dev/null 2>/dev/null; " + command).c_str(), "r");
  if (pipe == nullptr) return {};
  std::stringstream text;
  for (int byte = 0; (byte = std::getc(pipe)) != EOF;)
    text.put(byte == ',' ? ' ' : static_cast<char>(byte));
  if (pclose(pipe) > 0) return {};
  return {std::istream_iterator<std::string>(text), {}};
}

/// Open MPI speaks PMIx, and anything else only if it is a version 4 that was built to.
bool mpi_speaks(const std::string& plugin) {
  if (plugin.empty() || plugin == "none" || plugin == "(null)") return false;
  return plugin.starts_with("pmix") || find_on_path("ompi_info").empty() ||
         !words_from("ompi_info | grep -E 'MCA pmix: (s2|cray)'").empty();
}

/// The plugin by which srun can join the ranks. Empty if there is none.
std::string srun_plugin() {
  std::string named = environment_variable("SLURM_MPI_TYPE");
  // In a step the variable is srun's note of how that step was started, and not the user's wish.
  if (!named.empty() && named != "none" && !any_is_set({"SLURM_STEP_ID"})) return named;
  const std::vector<std::string> offered = words_from("srun --mpi=list 2>&1");
  if (offered.empty()) return "";
  if (mpi_speaks(named)) return named;
  const std::vector<std::string> site = words_from("scontrol show config | grep '^MpiDefault '");
  if (site.size() == 3 && mpi_speaks(site[2])) return site[2];
  for (const char* pattern : {"pmix?(_v+([0-9]))", "pmi2"}) {
    for (const std::string& plugin : offered) {
      if (fnmatch(pattern, plugin.c_str(), FNM_EXTMATCH) == 0 && mpi_speaks(plugin)) return plugin;
    }
  }
  return "";
}

Launcher srun_with(const std::string& plugin, uint32_t ranks) {
  std::vector<std::string> command{"srun"};
  if (!plugin.empty()) command.push_back("--mpi=" + plugin);
  command.insert(command.end(), {"--ntasks", std::to_string(ranks), "--kill-on-bad-exit=1",
                                 "--input=0", "--export=ALL"});
  // srun 22.05 does not inherit this from the job.
  if (const std::string cpus = environment_variable("SLURM_CPUS_PER_TASK"); !cpus.empty())
    command.insert(command.end(), {"--cpus-per-task", cpus});
  // The shell of `srun --pty` is a step, and holds the CPUs.
  if (any_is_set({"SLURM_STEP_ID"})) command.emplace_back("--overlap");
  return {command};
}

bool is_open_mpi_5(const std::string& mpirun) {
  // Only the versions before 5 have orterun, which saves asking.
  std::error_code missing;
  if (equivalent(find_on_path(mpirun), find_on_path("orterun"), missing)) return false;
  // As in "mpirun (Open MPI) 5.0.7".
  const std::vector<std::string> words = words_from("\"${POSSE_LAUNCHER:-mpirun}\" --version");
  return std::ranges::adjacent_find(words, [](const std::string& name, const std::string& version) {
           return name.ends_with(')') && std::atoi(version.c_str()) >= 5;
         }) != words.end();
}

Launcher mpirun_named(const std::string& name, uint32_t ranks) {
  std::vector<std::string> command{name, "--oversubscribe", "--bind-to", "none"};
  command.insert(command.end(),
                 {"-x", "POSSE_RUN_MARK", "-x", "POSSE_TOGETHER", "-np", std::to_string(ranks)});
  if (geteuid() == 0) command.emplace_back("--allow-run-as-root");
  // Open MPI 5 holds back an unfinished line, and moves it to whichever stream writes next. That
  // would cut a piece out of a model or a proof.
  if (is_open_mpi_5(name)) command.insert(command.end(), {"--output", ":raw"});
  // As a variable, because Open MPI 5 has no such setting and overlooks it.
  setenv("OMPI_MCA_odls_base_sigkill_timeout", "0", 1);
  // mpirun takes its hosts from a batch system, or from one of its own variables.
  const bool has_hosts =
      any_is_set({"SLURM_JOB_ID", "PBS_NODEFILE", "LSB_JOBID", "PE_HOSTFILE",
                  "OMPI_MCA_orte_default_hostfile", "PRTE_MCA_prte_default_hostfile"});
  if (!has_hosts) {
    // One host has no use for a map of its PCI devices and GPUs, or for PMIx's shared store.
    setenv("HWLOC_COMPONENTS", "-pci,-opencl,-gl,-linuxio", 0);
    setenv("HWLOC_PLUGINS_PATH", "/dev/null", 0);
    setenv("PMIX_MCA_gds", "hash", 0);
  }
  return {.command = command,
          .is_mpirun = true,
          .on_one_host = !has_hosts || environment_variable("SLURM_JOB_NUM_NODES") == "1"};
}

bool is_told_by_launcher(const std::string& variable) {
  const auto is = [&](const char* pattern) {
    return fnmatch(pattern, variable.c_str(), FNM_EXTMATCH) == 0;
  };
  return is("OMPI_MCA_@(ess*|pmix|initial_wdir|num_procs)") ||
         is("OMPI_MCA_orte_@(ess_*|*_uri|*_session_dir|*launch|app_num|num_nodes)") ||
         is("OMPI_MCA_orte_precondition_transports") ||
         (is("@(OMPI|PMIX|PMI|PRTE)_*") &&
          !is("@(*_MCA_*|OMPI_ALLOW_*|*_@(PREFIX|HOME|DIR|ROOT))"));
}

}  // namespace

void leave_outer_task() {
  unsetenv("POSSE_RUN_MARK");
  if (!any_is_set({"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK"})) return;
  std::vector<std::string> variables;
  for (char** entry = environ; *entry != nullptr; ++entry)
    variables.emplace_back(split(*entry, '=').front());
  for (const std::string& variable : variables) {
    if (is_told_by_launcher(variable)) unsetenv(variable.c_str());
  }
}

Launcher choose_launcher(uint32_t ranks) {
  assert(ranks > 1);
  std::string name = environment_variable("POSSE_LAUNCHER");
  const bool tries_srun = name == "srun" || (name.empty() && any_is_set({"SLURM_JOB_ID"}));
  const std::string plugin = tries_srun ? srun_plugin() : "";
  if (name.empty()) name = plugin.empty() ? "mpirun" : "srun";
  if (find_on_path(name).empty())
    throw UserError(name + " is not on PATH: install or load Open MPI");
  setenv("POSSE_TOGETHER", "1", 1);  // the ranks need not find out that they are one run
  return name == "srun" ? srun_with(plugin, ranks) : mpirun_named(name, ranks);
}

}  // namespace posse
