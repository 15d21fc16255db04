package panel

import "github.com/roscope/roscope/app/internal/workspace"

// These are for actions that must not use an earlier state's result, such as an
// export. Each tells the user why when it returns false.

// SettledOutcome returns the outcome if it is that of the case as it is now.
func (h *Host) SettledOutcome() (*workspace.Outcome, bool) {
	if !h.Workspace.UpToDate() {
		h.Announce("The result is still being computed: try again in a moment")
		return nil, false
	}
	return h.Workspace.Outcome(), true
}

// CompleteOutcome is SettledOutcome for what needs a whole result.
func (h *Host) CompleteOutcome() (*workspace.Outcome, bool) {
	o, settled := h.SettledOutcome()
	if settled && o.Case.ShowRecording {
		h.Tell("There is no result", "The recording is shown, and no method runs. Press R, or choose a method.")
		return nil, false
	}
	return o, settled && !h.Report("There is no result", o.Err)
}

// SettledScores returns the scores if they are those of the case as it is now, and it has a live one.
func (h *Host) SettledScores() (workspace.Scores, bool) {
	scores := h.Workspace.Scores()
	o, complete := h.CompleteOutcome()
	if !complete {
		return scores, false
	}
	if scores.Of != o {
		h.Announce("The score is still being computed: try again in a moment")
		return scores, false
	}
	return scores, !h.Report("There is no score", scores.Err)
}
