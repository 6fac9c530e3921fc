# Stratified kriging by gstat, class means by lm, and a pooled within-unit variogram by nlme.
# Run from the repository's root: Rscript tests/oracles/soil_map.R
suppressMessages({library(sp); library(gstat); library(nlme)})
set.seed(1)
place <- function(count) {
  places <- data.frame(x = round(runif(count, 0, 1000), 2), y = round(runif(count, 0, 1000), 2))
  transform(places, unit = ifelse(y > 600, "C", ifelse(x < 500, "A", "B")))
}
samples <- place(180)
covariance <- 20 * exp(-as.matrix(dist(samples[1:2])) / 100) + diag(4, nrow(samples))
noise <- drop(crossprod(chol(covariance), rnorm(nrow(samples))))
samples$z <- round(c(A = 30, B = 70, C = 50)[samples$unit] + noise, 3)
targets <- place(30)
for (unit in c("A", "B", "C")) {
  own <- targets$unit == unit
  kriged <- krige(z ~ 1, ~x + y, samples[samples$unit == unit, ], targets[own, ],
                  vgm(20, "Exp", 150, 4), debug.level = 0)
  targets[own, c("stratified_estimate", "stratified_variance")] <- kriged[c("var1.pred", "var1.var")]
}
means <- predict(lm(z ~ unit, samples), targets, se.fit = TRUE)
targets$means_estimate <- means$fit
targets$means_variance <- means$se.fit^2 + means$residual.scale^2
pooled <- gls(z ~ unit, samples, corExp(c(100, 0.2), ~x + y | unit, nugget = TRUE))
shape <- coef(pooled$modelStruct$corStruct, unconstrained = FALSE)
lags <- sqrt(targets$x^2 + targets$y^2) / 10
targets$pooled_semivariance <- pooled$sigma^2 * (1 - (1 - shape[2]) * exp(-lags / shape[1]))
write.csv(samples, "tests/data/soil_map_samples.csv", row.names = FALSE)
write.csv(targets, "tests/data/soil_map_expected.csv", row.names = FALSE)
