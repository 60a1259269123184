# irace with its default options, in a folder that has parameters.txt and default.txt.
# It prints a line for each run and reads its cost. The last line is the winner.

arguments <- as.integer(commandArgs(trailingOnly = TRUE))
answers <- file("stdin", open = "r")

send <- function(kind, instance, seed, configuration) {
  configuration <- irace::removeConfigurationsMetaData(configuration)
  values <- vapply(configuration, format, "", digits = 15)
  cat(kind, instance, seed, values, "\n")
  flush(stdout())
}

run <- function(experiment, scenario) {
  send("run", experiment$instance, experiment$seed, as.data.frame(experiment$configuration))
  list(cost = as.numeric(readLines(answers, n = 1)))
}

scenario <- list(
  parameters = irace::readParameters("parameters.txt"),
  configurationsFile = "default.txt",
  instances = seq_len(arguments[1]) - 1L,
  maxExperiments = arguments[2],
  seed = arguments[3],
  targetRunner = run,
  logFile = "",
  quiet = TRUE
)

# irace refuses too few runs for its iterations, so it then gets as many as it accepts.
for (iterations in c(0, 6:1)) {
  scenario$nbIterations <- iterations  # 0 is its own choice
  elites <- tryCatch(irace::irace(scenario), error = function(error) {
    if (!grepl("Insufficient budget", conditionMessage(error))) stop(error)
  })
  if (!is.null(elites)) break
}

send("winner", 0, 0, elites[1, ])
