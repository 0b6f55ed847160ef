// Tells a reader whose browser is too old for the page. This is a classic script in ES5, served as
// it stands: such a browser may not even parse the modules.
(function () {
  /** Firefox 114. A browser reads the option only if it knows it, and the throw starts no worker. */
  function hasModuleWorkers() {
    var read = false;
    try {
      new Worker("", {
        /** @returns {never} */
        get type() {
          read = true;
          throw new Error("only asking");
        },
      });
    } catch (_) {
      // Expected.
    }
    return read;
  }

  // MathML came with Chrome 109, and range queries with Safari 16.4.
  if ("MathMLElement" in window && matchMedia("(width >= 0px)").matches && hasModuleWorkers()) {
    return;
  }
  var message = /** @type {HTMLElement} */ (document.getElementById("no-script"));
  message.setAttribute("data-old-browser", "");
  message.textContent =
    "This browser is too old to show the figures, and may garble the formulas. Open this address " +
    "in Chrome 109, Firefox 114, Safari 16.4 or later: it holds your settings.";
  /** @type {HTMLElement} */ (document.getElementById("status")).textContent = "Not loaded";
})();
