// One process runs all of these, so that they share each slow installation.
import "./cargo.js";
import "./npm.js";
import "./agreement.js";
import "./values.js";
import "./functions.js";
import "./examples.js";
import { projectFromGit } from "./fixtures.js";

projectFromGit();
