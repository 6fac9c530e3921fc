# ranger on the covariates alone, with mtry and the node size tuned by out-of-bag error.
suppressMessages(library(ranger))

tuned <- function(path, classes = FALSE) {
  rows <- read.csv(path, stringsAsFactors = TRUE)
  covariates <- setdiff(names(rows), c("x", "y", "z", "fold"))
  known <- rows$fold < 0
  for (name in covariates) if (is.numeric(rows[[name]]))
    rows[[name]][is.na(rows[[name]])] <- median(c(rows[[name]][known], 0), na.rm = TRUE)
  z <- if (classes) factor(rows$z[known]) else rows$z[known]
  count <- length(covariates)
  grid <- expand.grid(mtry = unique(ceiling(c(sqrt(count) / 2, sqrt(count), count / 3))),
                      size = if (classes) c(1, 5) else c(3, 10))
  forests <- Map(function(mtry, size)
    ranger(x = rows[known, covariates, drop = FALSE], y = z, num.trees = 250, mtry = mtry,
           min.node.size = size, respect.unordered.factors = "order", seed = 1, num.threads = 1,
           verbose = FALSE), grid$mtry, grid$size)
  best <- forests[[which.min(sapply(forests, `[[`, "prediction.error"))]]
  found <- predict(best, rows[!known, covariates, drop = FALSE], num.threads = 1, seed = 1)
  cat(as.character(found$predictions), "\n")
}
