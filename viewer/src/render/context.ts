/**
 * A canvas's WebGL context, with a multisampled buffer of its own so that each frame can be smoothed or
 * not. In software, smoothing more than doubles a frame's time, so there it waits until the disc is at rest.
 */

const SAMPLES = 4;
const SOFTWARE = /swiftshader|llvmpipe|softpipe|software|basic render/i;

/** A context's first shader takes many times as long as the next. This one compiles while the scene loads. */
function startCompiler(gl: WebGL2RenderingContext): void {
  for (const kind of [gl.VERTEX_SHADER, gl.FRAGMENT_SHADER]) {
    const shader = gl.createShader(kind);
    if (!shader) return;
    gl.shaderSource(shader, "#version 300 es\nvoid main() {}");
    gl.compileShader(shader);
  }
  gl.flush();
}

export class Context {
  readonly gl: WebGL2RenderingContext;
  private readonly slow: boolean;
  private buffers: { frame: WebGLFramebuffer; parts: WebGLRenderbuffer[]; size: string } | null = null;

  constructor(private readonly canvas: HTMLCanvasElement) {
    // Only between buffers of one format can samples be resolved, and with alpha that is sure to be RGBA8.
    const gl = canvas.getContext("webgl2", { antialias: false });
    if (!gl) throw new Error("This browser has no WebGL.");
    this.gl = gl;
    const info = gl.getExtension("WEBGL_debug_renderer_info");
    this.slow = SOFTWARE.test(gl.getParameter(info?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER));
    startCompiler(gl);
    canvas.addEventListener("webglcontextlost", () => {
      this.buffers = null;
    });
  }

  frame(moving: boolean, draw: () => void): void {
    const { gl } = this;
    const { width, height } = this.canvas;
    const smooths = !(this.slow && moving);
    if (smooths) this.bindSamples(width, height);
    draw();
    if (!smooths) return;
    gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, null);
    gl.blitFramebuffer(0, 0, width, height, 0, 0, width, height, gl.COLOR_BUFFER_BIT, gl.NEAREST);
    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
  }

  private bindSamples(width: number, height: number): void {
    const { gl } = this;
    this.buffers ??= {
      frame: gl.createFramebuffer(),
      parts: [gl.createRenderbuffer(), gl.createRenderbuffer()],
      size: "",
    };
    const { frame, parts, size } = this.buffers;
    gl.bindFramebuffer(gl.FRAMEBUFFER, frame);
    this.buffers.size = `${width}x${height}`;
    if (size === this.buffers.size) return;
    const uses = [
      [gl.RGBA8, gl.COLOR_ATTACHMENT0],
      [gl.DEPTH_COMPONENT24, gl.DEPTH_ATTACHMENT],
    ];
    uses.forEach(([format, attachment], at) => {
      gl.bindRenderbuffer(gl.RENDERBUFFER, parts[at]);
      gl.renderbufferStorageMultisample(gl.RENDERBUFFER, SAMPLES, format, width, height);
      gl.framebufferRenderbuffer(gl.FRAMEBUFFER, attachment, gl.RENDERBUFFER, parts[at]);
    });
  }
}
