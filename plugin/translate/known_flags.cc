/* The -f and -m flags of GCC 11 to 14 whose effect on values is known: they have none, or GIMPLE
   shows it, or target.cc reads it from GCC's state. A name stands for all its arguments and for its
   `no-` form, and a star for any ending. A test holds these lists against each compiler's own. */
#include "translate/translate.h"

namespace
{

constexpr char COMMON_FLAGS[] =
    "fPIC fPIE fabi-version faggressive-loop-optimizations falign-* fallocation-dce "
    "fallow-store-data-races fanalyzer* fasan-shadow-offset fassociative-math "
    "fasynchronous-unwind-tables fauto-inc-dec fauto-profile fbit-tests fbounds-check "
    "fbranch-count-reg fbranch-probabilities fcall-used- fcaller-saves fcallgraph-info "
    "fcanon-prefix-map fcf-protection fcheck-new fchecking fcode-hoisting "
    "fcombine-stack-adjustments fcommon fcompare-debug fcompare-debug-second fcompare-elim "
    "fcondition-coverage fconserve-stack fcprop-registers fcrossjumping fcse-follow-jumps "
    "fcx-fortran-rules fcx-limited-range fdata-sections fdbg-cnt fdbg-cnt-list fdce fdebug-* "
    "fdefer-pop fdelayed-branch fdelete-dead-exceptions fdelete-null-pointer-checks fdevirtualize "
    "fdevirtualize-at-ltrans fdevirtualize-speculatively fdiagnostics-* fdse fdump-* "
    "fdwarf2-cfi-asm fearly-inlining feliminate-* femit-class-debug-always fexceptions "
    "fexcess-precision fexpensive-optimizations ffast-math ffat-lto-objects ffile-prefix-map "
    "ffinite-loops ffinite-math-only ffixed- ffloat-store ffold-mem-offsets fforward-propagate "
    "ffp-contract ffp-int-builtin-inexact ffunction-cse ffunction-sections fgcse* fgnat-encodings "
    "fgnu-tm fgnu-unique fgraphite* fguess-branch-probability fhardcfr-* fharden* "
    "fhoist-adjacent-loads fident fif-conversion fif-conversion2 findirect-inlining "
    "finhibit-size-directive finline* finstrument-* fipa-* fira-* "
    "fisolate-erroneous-paths-attribute fisolate-erroneous-paths-dereference fivopts fjump-tables "
    "fkeep-* flarge-source-files fleading-underscore flifetime-dse flimit-function-alignment "
    "flive-patching flive-range-shrinkage floop-* flra-remat flto* fmath-errno fmax-errors "
    "fmem-report fmem-report-wpa fmerge-* fmessage-length fmin-function-alignment fmodulo-sched "
    "fmodulo-sched-allow-regmoves fmove-loop-invariants fmove-loop-stores fmultiflags "
    "fno-inline-stringops fnon-call-exceptions foffload* fomit-frame-pointer "
    "fopenmp-target-simd-clone fopt-info* "
    "foptimize-sibling-calls foptimize-strlen fpack-struct fpartial-inlining "
    "fpatchable-function-entry fpcc-struct-return fpeel-loops fpeephole fpeephole2 "
    "fpermitted-flt-eval-methods fpic fpie fplt fplugin fplugin-arg- fpost-ipa-mem-report "
    "fpre-ipa-mem-report fpredictive-commoning fprefetch-loop-arrays fprofile* frandom-seed "
    "freciprocal-math frecord-gcc-switches free freg-struct-return frename-registers "
    "freorder-blocks freorder-blocks-algorithm freorder-blocks-and-partition freorder-functions "
    "freport-bug frerun-cse-after-loop freschedule-modulo-scheduled-loops frounding-math "
    "fsanitize* fsave-optimization-record fsched* fsection-anchors fsel* fsemantic-interposition "
    "fshow-column fshrink-wrap fshrink-wrap-separate fsignaling-nans fsigned-zeros "
    "fsimd-cost-model fsingle-precision-constant fsplit-* fssa-backprop fssa-phiopt fstack-* "
    "fstdarg-opt fstore-merging fstrict-aliasing fstrict-flex-arrays fstrict-overflow "
    "fstrict-volatile-bitfields fstrong-eval-order fstrub fsync-libcalls fsyntax-only ftabstop "
    "ftest-coverage "
    "fthread-jumps ftime-report ftime-report-details ftls-model ftoplevel-reorder ftracer "
    "ftrampoline-impl ftrampolines ftrapping-math ftrapv ftree-* ftrivial-auto-var-init "
    "funconstrained-commons funit-at-a-time funreachable-traps funroll-* "
    "funsafe-math-optimizations funswitch-loops funwind-tables fuse-* fvar-tracking* "
    "fvariable-expansion-in-unroller fvect-cost-model fverbose-asm fversion-loops-for-strides "
    "fvisibility fvpt fvtable-verify fvtv-counts fvtv-debug fweb fwhole-program fwrapv "
    "fwrapv-pointer fzero-call-used-regs fzero-initialized-in-bss ";

constexpr char GENERIC_MACHINE_FLAGS[] =
    "mabi mandroid march mbig-endian mbionic mcpu mglibc mlittle-endian mmusl mtune muclibc ";

#if defined GAPPA_X86
constexpr char MACHINE_FLAGS[] =
    "m128bit-long-double m16 m32 m3dnow m3dnowa m64 m80387 m8bit-idiv m96bit-long-double mabm "
    "maccumulate-outgoing-args maddress-mode madx maes malign-data malign-double malign-functions "
    "malign-jumps malign-loops malign-stringops mamx-bf16 mamx-complex mamx-fp16 mamx-int8 "
    "mamx-tile mapx-features mapx-inline-asm-use-gpr32 mapxf masm mavx mavx10.1-256 mavx10.1-512 "
    "mavx2 mavx256-split-unaligned-load mavx256-split-unaligned-store mavx5124fmaps mavx5124vnniw "
    "mavx512bf16 mavx512bitalg mavx512bw mavx512cd mavx512dq mavx512er mavx512f mavx512fp16 "
    "mavx512ifma mavx512pf mavx512vbmi mavx512vbmi2 mavx512vl mavx512vnni mavx512vp2intersect "
    "mavx512vpopcntdq mavxifma mavxneconvert mavxvnni mavxvnniint16 mavxvnniint8 mbmi mbmi2 "
    "mbranch-cost mcall-ms2sysv-xlogues mcet-switch mcld mcldemote mclflushopt mclwb mclzero "
    "mcmodel mcmpccxadd mcrc32 mcx16 mdaz-ftz mdirect-extern-access mdispatch-scheduler "
    "mdump-tune-features menqcmd mevex512 mf16c mfancy-math-387 mfentry mfentry-name "
    "mfentry-section mfma mfma4 mforce-drap mforce-indirect-call mfp-ret-in-387 mfpmath mfsgsbase "
    "mfunction-return mfxsr mgeneral-regs-only mgfni mhard-float mharden-sls mhle mhreset miamcu "
    "mieee-fp mincoming-stack-boundary mindirect-branch mindirect-branch-cs-prefix "
    "mindirect-branch-register minline-all-stringops minline-stringops-dynamically "
    "minstrument-return mkl mlam mlarge-data-threshold mlong-double-128 mlong-double-64 "
    "mlong-double-80 mlwp mlzcnt mmanual-endbr mmemcpy-strategy mmemset-strategy mmmx mmovbe "
    "mmovdir64b mmovdiri mmove-max mms-bitfields mmwait mmwaitx mneeded mno-align-stringops "
    "mno-default mno-fancy-math-387 mno-push-args mno-red-zone mno-sse4 mnop-mcount "
    "mnoreturn-no-callee-saved-registers momit-leaf-frame-pointer mpartial-vector-fp-math mpc32 "
    "mpc64 mpc80 mpclmul mpconfig mpku mpopcnt mprefer-vector-width mpreferred-stack-boundary "
    "mprefetchi mprefetchwt1 mprfchw mptwrite mpush-args mraoint mrdpid mrdrnd mrdseed mrecip "
    "mrecord-mcount mrecord-return mred-zone mregparm mrelax-cmpxchg-loop mrtd mrtm msahf "
    "mserialize msgx msha msha512 mshstk mskip-rax-setup msm3 msm4 msoft-float msse msse2 "
    "msse2avx msse3 msse4 msse4.1 msse4.2 msse4a msseregparm mssse3 mstack-arg-probe "
    "mstack-protector-guard mstack-protector-guard-offset mstack-protector-guard-reg "
    "mstack-protector-guard-symbol mstackrealign mstore-max mstringop-strategy mstv mtbm "
    "mtls-dialect mtls-direct-seg-refs mtsxldtrk mtune-ctrl muintr munroll-only-small-loops "
    "musermsr mvaes mveclibabi mvect8-ret-in-mem mvpclmulqdq mvzeroupper mwaitpkg mwbnoinvd "
    "mwidekl mx32 mxop mxsave mxsavec mxsaveopt mxsaves ";
#elif defined GAPPA_ARM
constexpr char MACHINE_FLAGS[] =
    "mabort-on-noreturn mapcs mapcs-frame mapcs-reentrant mapcs-stack-check marm "
    "masm-syntax-unified mbe32 mbe8 mbranch-cost mbranch-protection mcallee-super-interworking "
    "mcaller-super-interworking mcmse mdlstp mfdpic mfix-cmse-cve-2021-35465 "
    "mfix-cortex-a57-aes-1742098 mfix-cortex-m3-ldrd mflip-thumb mfloat-abi mfp16-format mfpu "
    "mgeneral-regs-only mlibarch mlong-calls mpic-data-is-text-relative mpic-register "
    "mpoke-function-name mprint-tune-info mpure-code mrestrict-it msched-prolog msingle-pic-base "
    "mslow-flash-data mstack-protector-guard mstack-protector-guard-offset "
    "mstructure-size-boundary mthumb mthumb-interwork mtls-dialect mtp mtpcs-frame "
    "mtpcs-leaf-frame munaligned-access mvectorize-with-neon-double mvectorize-with-neon-quad "
    "mverbose-cost-dump mword-relocations ";
#elif defined GAPPA_AARCH64
constexpr char MACHINE_FLAGS[] =
    "mbranch-protection mcmodel mearly-ldp-fusion mearly-ra mfix-cortex-a53-835769 "
    "mfix-cortex-a53-843419 mgeneral-regs-only mharden-sls mlate-ldp-fusion mlow-precision-div "
    "mlow-precision-recip-sqrt mlow-precision-sqrt momit-leaf-frame-pointer moutline-atomics "
    "moverride mpc-relative-literal-loads mstack-protector-guard mstack-protector-guard-offset "
    "mstack-protector-guard-reg mstrict-align msve-vector-bits mtls-dialect mtls-size mtp "
    "mtrack-speculation mverbose-cost-dump ";
#elif defined GAPPA_RISCV
constexpr char MACHINE_FLAGS[] =
    "madjust-lmul-cost malign-data mbranch-cost mcmodel mcsr-check mdiv mexplicit-relocs mfdiv "
    "minline-atomics minline-strcmp minline-strlen minline-strncmp misa-spec mmovcc "
    "momit-leaf-frame-pointer mplt mpreferred-stack-boundary mrelax mriscv-attribute mrvv-max-lmul "
    "mrvv-vector-bits msave-restore mshorten-memrefs msmall-data-limit mstack-protector-guard "
    "mstack-protector-guard-offset mstack-protector-guard-reg mstrict-align mstringop-strategy "
    "mtls-dialect ";
#else
constexpr char MACHINE_FLAGS[] = "";
#endif

bool lists(const std::set<std::string> &names, const std::string &name)
{
  for (size_t length = 2; length <= name.size(); length++)
    if (names.count(name.substr(0, length) + "*"))
      return true;
  return names.count(name);
}

} // namespace

bool is_known_flag(size_t index)
{
  static const std::set<std::string> names =
      words_of(std::string(COMMON_FLAGS) + GENERIC_MACHINE_FLAGS + MACHINE_FLAGS);
  const cl_option &option = cl_options[index];
  std::string name = option.opt_text + 1;
  // A front end's flags have had their effect before GIMPLE, unless they let the source skip
  // passes.
  bool reaches_back_end = option.flags & (CL_COMMON | CL_TARGET) || index == OPT_fgimple;
  // This covers the flags that GCC now ignores. It passes on the others under their main name.
  bool is_alias = option.alias_target != N_OPTS;
  return (name[0] != 'f' && name[0] != 'm') || !reaches_back_end || is_alias ||
         lists(names, name.substr(0, name.find('=')));
}
