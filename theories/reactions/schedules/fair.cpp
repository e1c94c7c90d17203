// The schedule `fair`: an agenda, with nothing held back.

#include "theories/reactions/schedules/agenda.hpp"

namespace retort {

void run_fairly(StageRun& run) {
  for (Agenda agenda(run); agenda.bound();) agenda.take_turn();
}

void run_in_order(StageRun& run) {
  for (Agenda agenda(run, nullptr, true); agenda.bound();) agenda.take_turn();
}

}  // namespace retort
