// One process runs all of these, so that they share the installation.
import "./npm.js";
import "./agreement.js";
import "./values.js";
import "./functions.js";
import "./examples.js";
