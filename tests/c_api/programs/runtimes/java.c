#include <jni.h>

#include "binding.h"

static _Thread_local JNIEnv *java;
static _Thread_local jclass host_class;

static int call_host(lua_State *L, int number)
{
    jmethodID method = (*java)->GetStaticMethodID(java, host_class, "fromLua", "(JI)I");
    int status = (*java)->CallStaticIntMethod(java, host_class, method, (jlong)L, number);
    return (*java)->ExceptionCheck(java) ? -1 : status;
}

JNIEXPORT jint JNICALL Java_Host_negate(JNIEnv *env, jclass class, jlong state, jint number)
{
    return negate((lua_State *)state, number);
}

JNIEXPORT jstring JNICALL Java_Host_runScript(JNIEnv *env, jclass class, jstring path)
{
    java = env;
    host_class = class;
    return (*env)->NewStringUTF(env, run_script((*env)->GetStringUTFChars(env, path, NULL)));
}
