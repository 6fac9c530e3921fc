# Writes tests/data/nested_*.csv, gilgai_acf.csv and grid_variances.csv. Run from the root.
suppressMessages({library(nlme); library(sp); library(gstat)})
set.seed(7)

simulate <- function(case, deviations, keep) {
  d <- expand.grid(stage4 = 1:2, stage3 = 1:2, stage2 = 1:2, stage1 = 1:9)[4:1]
  d$z <- 6
  for (k in 1:4) {
    unit <- interaction(d[1:k], drop = TRUE)
    d$z <- d$z + rnorm(nlevels(unit), sd = deviations[k])[unit]
  }
  d$z <- round(d$z, 4)
  cbind(case, d[sort(sample(nrow(d), keep)), ])
}
negative <- function(d) {
  # Pulling the halves of each station together makes their mean square too small.
  d$z <- round(d$z - 0.7 * (ave(d$z, d$stage1, d$stage2) - ave(d$z, d$stage1)), 4)
  d
}
surveys <- rbind(
  simulate("balanced", c(1, 0.7, 0.5, 0.3), 72),
  simulate("unbalanced", c(1, 0.7, 0.5, 0.3), 53),
  negative(simulate("negative", c(1, 0, 0.5, 0.3), 72)),
  negative(simulate("unbalanced negative", c(1, 0, 0.5, 0.3), 56))
)
write.csv(surveys, "tests/data/nested_surveys.csv", row.names = FALSE, quote = FALSE)

components <- do.call(rbind, lapply(split(surveys, surveys$case), function(d) {
  for (k in 1:3) d[[paste0("u", k)]] <- interaction(d[2:(k + 1)], drop = TRUE)
  control <- lmeControl(niterEM = 500, msMaxIter = 500, returnObject = TRUE)
  fit <- lme(z ~ 1, d, random = ~ 1 | u1 / u2 / u3, control = control)
  ratios <- sapply(as.matrix(fit$modelStruct$reStruct), c)[c("u1", "u2", "u3")]
  table <- anova(lm(z ~ u1 + u2 + u3, d))
  # The expected mean squares, from the traces of projection matrices.
  Z <- c(lapply(d[c("u1", "u2", "u3")], function(u) outer(u, u, "==") + 0), list(diag(nrow(d))))
  P <- c(list(matrix(1 / nrow(d), nrow(d), nrow(d))), lapply(Z, function(z) z / rowSums(z)))
  shares <- outer(1:4, 1:4, Vectorize(function(k, j) sum((P[[k + 1]] - P[[k]]) * Z[[j]])))
  data.frame(
    case = d$case[1], df = table$Df, mean_sq = table$`Mean Sq`,
    anova = solve(shares, table$`Sum Sq`), reml = c(ratios, 1) * fit$sigma^2
  )
}))
write.csv(components, "tests/data/nested_components.csv", row.names = FALSE, quote = FALSE)

rho <- acf(log(MASS::gilgais$e30), 60, plot = FALSE)$acf[, 1, 1]
write.csv(data.frame(rho), "tests/data/gilgai_acf.csv", row.names = FALSE, quote = FALSE)

# The variance at the centre of a cell of each pattern, 60 apart, from its two nearest rings.
whole <- expand.grid(i = -6:6, j = -6:6)
triangles <- with(whole, cbind(i + j / 2, j * sqrt(3) / 2))
grids <- list(
  square = list(as.matrix(whole) + 0.5, 12),
  triangular = list(sweep(triangles, 2, c(0.5, sqrt(3) / 6)), 6),
  hexagonal = list(triangles[(whole$i - whole$j) %% 3 != 0, ], 12)
)
variance <- sapply(grids, function(grid) {
  samples <- SpatialPointsDataFrame(60 * grid[[1]], data.frame(z = seq_len(nrow(grid[[1]]))))
  model <- vgm(603.8, "Sph", 101.2, 187)
  krige(z ~ 1, samples, SpatialPoints(cbind(0, 0)), model, nmax = grid[[2]], debug.level = 0)$var1.var
})
write.csv(
  data.frame(pattern = names(grids), neighbours = sapply(grids, `[[`, 2), variance),
  "tests/data/grid_variances.csv", row.names = FALSE, quote = FALSE
)
