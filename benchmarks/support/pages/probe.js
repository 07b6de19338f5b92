// Runs before every page's own scripts, i-Disc's and the peers' alike.
(() => {
  const probe = { callbacks: 0, framesMs: [], first: null };
  window.probe = probe;

  // The browser says when a marked text reached the screen, and so when the picture in the same frame did.
  let drawnMs;
  probe.drawn = () => {
    if (drawnMs) return;
    drawnMs = performance.now();
    const mark = document.createElement("div");
    mark.textContent = ".";
    mark.setAttribute("elementtiming", "mark");
    mark.style.cssText = "position: fixed; top: 0; left: 0; z-index: 99; pointer-events: none";
    document.body.append(mark);
  };
  probe.first = new Promise((resolve) => {
    new PerformanceObserver((list) => {
      resolve({ drawnAtMs: performance.timeOrigin + drawnMs, shownMs: list.getEntries()[0].renderTime });
    }).observe({ type: "element" });
  });
  addEventListener("idisc-ready", probe.drawn);

  // Both WebGL viewers clear once a picture, whereas a hook on draw calls would slow the one that makes more.
  let drawing = null;
  const { clear, getParameter } = WebGL2RenderingContext.prototype;
  WebGL2RenderingContext.prototype.clear = function (mask) {
    drawing = this;
    if (probe.finishing) probe.antialiased ??= this.getParameter(this.SAMPLES) > 1;
    clear.call(this, mask);
  };

  // i-Disc smooths a moving disc unless the renderer's name says that it is software.
  const UNMASKED_RENDERER = 0x9246;
  WebGL2RenderingContext.prototype.getParameter = function (name) {
    if (name !== UNMASKED_RENDERER || probe.antialias === null) return getParameter.call(this, name);
    return probe.antialias ? "hardware" : "software";
  };

  const request = window.requestAnimationFrame;
  window.requestAnimationFrame = (callback) =>
    request((nowMs) => {
      probe.callbacks++;
      drawing = null;
      callback(nowMs);
      if (!drawing) return;
      // Reading a pixel waits until the GPU has finished.
      if (probe.finishing)
        drawing.readPixels(0, 0, 1, 1, drawing.RGBA, drawing.UNSIGNED_BYTE, new Uint8Array(4));
      probe.framesMs.push(performance.now());
    });

  probe.painted = () => new Promise((resolve) => request(() => request(resolve)));
})();
