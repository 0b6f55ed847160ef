//! Entropy-regularised portfolio learning under stochastic volatility.

mod figure;
#[cfg(target_arch = "wasm32")]
mod web;
